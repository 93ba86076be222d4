// Package datafile reads tables of numbers as people save them: a density for --initial, the last state of a result,
// and the optimiser's start points. It works out the encoding, the separator, the decimal mark and the header, and
// names the line and the cause where a file can be read in more than one way.
package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxBytes is the size of the largest data file.
const MaxBytes = 256 << 20

// Decode returns a text file's content as UTF-8 with \n line ends. It takes UTF-8, UTF-16 and UTF-32, with a
// byte-order mark or without. Anything else is read as Windows-1252; numbers are the same in every legacy code page.
func Decode(raw []byte) (string, error) {
	if advice := binaryFormat(raw); advice != "" {
		return "", errors.New("not a text file: " + advice)
	}
	if source := encodingOf(raw); source != nil {
		var err error
		if raw, err = source.NewDecoder().Bytes(raw); err != nil {
			return "", err
		}
	}
	text := strings.TrimRight(string(raw), "\x1a")  // DOS marks the end of a file
	text = strings.ReplaceAll(text, "\uFEFF", "")   // also where files were joined
	text = strings.ReplaceAll(text, "\r\r\n", "\n") // Python's csv module on Windows
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", fmt.Errorf("not a text file: line %d has a zero byte", 1+strings.Count(text[:at], "\n"))
	}
	return text, nil
}

// encodingOf returns nil for UTF-8.
func encodingOf(raw []byte) encoding.Encoding {
	head := raw[:min(len(raw), 4096)]
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [4]int // ASCII in a wide encoding has zero bytes at fixed places
	for i, b := range head {
		if b == 0 {
			zeros[i%4]++
		}
	}
	mostly := func(place int) bool { return zeros[place] > len(head)/8 }
	switch {
	case starts("\xff\xfe\x00\x00") || !mostly(0) && mostly(2) && mostly(3):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff") || mostly(0) && mostly(1) && !mostly(3):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe") || mostly(1) && mostly(3):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff") || mostly(0) && mostly(2):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(raw):
		return nil
	case starts("\xef\xbb\xbf"):
		return unicode.UTF8
	}
	return charmap.Windows1252
}

// binaryFormat says how to get text from a file that is saved in a known binary format, and is "" for others.
func binaryFormat(raw []byte) string {
	for _, format := range [...]struct{ magic, advice string }{
		{"\x93NUMPY", "it is a NumPy array"},
		{"MATLAB 5.0 MAT-file", "it is a MAT-file; save it with writematrix or save -ascii"},
		{"MATLAB 7.3 MAT-file", "it is a MAT-file; save it with writematrix or save -ascii"},
		{"PK\x03\x04", "it is a workbook or a zip archive; save it as CSV, or one array of an .npz with numpy.save"},
		{"\xd0\xcf\x11\xe0", "it is an Excel workbook; save it as CSV"},
		{"\x1f\x8b", "it is compressed or R data; unpack it, or save it with write.csv"},
		{"\x89HDF", "it is HDF5; save the columns as CSV"},
	} {
		if bytes.HasPrefix(raw, []byte(format.magic)) {
			return format.advice
		}
	}
	return ""
}

// readText reads and decodes a text file or a NumPy array.
func readText(path string) (string, error) {
	raw, err := readBytes(path)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return "", fmt.Errorf("cannot be read: %w", cause.Err)
	}
	if err != nil {
		return "", err
	}
	if isNumPy(raw) {
		return numPyText(raw)
	}
	return Decode(raw)
}

func readBytes(path string) ([]byte, error) {
	errTooLarge := errors.New("too large: a data file may have at most 256 MiB")
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > MaxBytes {
		return nil, errTooLarge
	}
	content := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := content.ReadFrom(io.LimitReader(file, MaxBytes+1)); err != nil {
		return nil, err
	}
	if content.Len() > MaxBytes {
		return nil, errTooLarge
	}
	return content.Bytes(), nil
}
