package datafile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const numPyMagic = "\x93NUMPY"

func isNumPy(raw []byte) bool { return bytes.HasPrefix(raw, []byte(numPyMagic)) }

// numPyText writes a .npy file as numpy.savetxt would, so that it is understood in the same way.
func numPyText(raw []byte) (string, error) {
	header, data, err := numPyHeader(raw)
	if err != nil {
		return "", err
	}
	shape := slices.DeleteFunc(slices.Clone(header.shape), func(n int) bool { return n == 1 })
	if len(header.shape) == 2 {
		shape = header.shape
	}
	if len(shape) > 2 {
		return "", fmt.Errorf("the array has the shape %v; it must have one or two dimensions", header.shape)
	}
	shape = append(shape, 1, 1)
	rows, columns := shape[0], shape[1]
	if float64(max(rows, 1))*float64(max(columns, 1)) > maxValues {
		return "", fmt.Errorf("the array has the shape %v; it may have %d numbers", header.shape, maxValues)
	}
	values, err := numPyValues(header.dtype, data, rows*columns)
	if err != nil {
		return "", err
	}
	var text []byte
	for i := range rows {
		for j := range columns {
			at := i*columns + j
			if header.fortran {
				at = j*rows + i
			}
			text = append(strconv.AppendFloat(text, values[at], 'e', -1, 64), ' ')
		}
		text = append(text, '\n')
	}
	return string(text), nil
}

var errDamagedArray = errors.New("the NumPy file is damaged or cut short")

// arrayHeader describes the numbers in a .npy file.
type arrayHeader struct {
	dtype   string
	fortran bool
	shape   []int
}

var (
	dtypeEntry = regexp.MustCompile(`'descr':\s*(?:'([^']+)'|(\[.*\]))`)
	orderEntry = regexp.MustCompile(`'fortran_order':\s*(True|False)`)
	shapeEntry = regexp.MustCompile(`'shape':\s*\(([\d\sL,]*)\)`)
)

// numPyHeader reads a Python dictionary after its length. The library for this brings an unpickler, which adds half a megabyte.
func numPyHeader(raw []byte) (header arrayHeader, data []byte, err error) {
	const version, lengthAt = len(numPyMagic), len(numPyMagic) + 2
	if len(raw) < lengthAt+4 {
		return header, nil, errDamagedArray
	}
	length, rest := uint32(binary.LittleEndian.Uint16(raw[lengthAt:])), raw[lengthAt+2:]
	if raw[version] > 1 {
		length, rest = binary.LittleEndian.Uint32(raw[lengthAt:]), raw[lengthAt+4:]
	}
	if int64(length) > int64(len(rest)) {
		return header, nil, errDamagedArray
	}
	text := string(rest[:length])
	dtype, order, shape := dtypeEntry.FindStringSubmatch(text), orderEntry.FindStringSubmatch(text), shapeEntry.FindStringSubmatch(text)
	if dtype == nil || order == nil || shape == nil {
		return header, nil, errDamagedArray
	}
	header = arrayHeader{dtype: dtype[1] + dtype[2], fortran: order[1] == "True"}
	for _, field := range strings.FieldsFunc(shape[1], func(r rune) bool { return !unicode.IsDigit(r) }) {
		n, err := strconv.Atoi(field)
		if err != nil {
			return header, nil, errDamagedArray
		}
		header.shape = append(header.shape, n)
	}
	return header, rest[length:], nil
}

func numPyValues(dtype string, data []byte, count int) ([]float64, error) {
	decode := map[string]func(binary.ByteOrder, []byte, int) ([]float64, error){
		"f8": decodeAs[float64], "f4": decodeAs[float32], "i8": decodeAs[int64], "i4": decodeAs[int32], "i2": decodeAs[int16],
		"u8": decodeAs[uint64], "u4": decodeAs[uint32], "u2": decodeAs[uint16], "i1": decodeAs[int8], "u1": decodeAs[uint8],
	}[strings.TrimLeft(dtype, "<>|")]
	if decode == nil {
		return nil, fmt.Errorf("the array has the type %s; save it with astype(float)", quote(dtype))
	}
	if dtype[0] == '>' {
		return decode(binary.BigEndian, data, count)
	}
	return decode(binary.LittleEndian, data, count)
}

func decodeAs[T float64 | float32 | int64 | int32 | int16 | int8 | uint64 | uint32 | uint16 | uint8](order binary.ByteOrder, data []byte, count int) ([]float64, error) {
	size := count * binary.Size(T(0))
	if len(data) < size {
		return nil, errDamagedArray
	}
	if len(data) > size {
		return nil, errors.New("the file holds more than one array; join them with numpy.column_stack")
	}
	stored, values := make([]T, count), make([]float64, count)
	_, err := binary.Decode(data, order, stored)
	for i, v := range stored {
		values[i] = float64(v)
	}
	return values, err
}
