package datafile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
)

func isNumPy(raw []byte) bool { return bytes.HasPrefix(raw, npy.Magic[:]) }

// numPyText writes a .npy file as numpy.savetxt would, so that it is understood in the same way.
func numPyText(raw []byte) (string, error) {
	header, data, err := numPyHeader(raw)
	if err != nil {
		return "", err
	}
	shape := slices.DeleteFunc(slices.Clone(header.Descr.Shape), func(n int) bool { return n == 1 })
	if len(header.Descr.Shape) == 2 {
		shape = header.Descr.Shape
	}
	if len(shape) > 2 {
		return "", fmt.Errorf("the array has the shape %v; it must have one or two dimensions", header.Descr.Shape)
	}
	shape = append(shape, 1, 1)
	rows, columns := shape[0], shape[1]
	if rows < 0 || columns < 0 || float64(max(rows, 1))*float64(max(columns, 1)) > maxValues {
		return "", fmt.Errorf("the array has the shape %v; it may have %d numbers", header.Descr.Shape, maxValues)
	}
	values, err := numPyValues(strings.Trim(header.Descr.Type, "'"), data, rows*columns)
	if err != nil {
		return "", err
	}
	var text []byte
	for i := range rows {
		for j := range columns {
			at := i*columns + j
			if header.Descr.Fortran {
				at = j*rows + i
			}
			text = append(strconv.AppendFloat(text, values[at], 'e', -1, 64), ' ')
		}
		text = append(text, '\n')
	}
	return string(text), nil
}

var errDamagedArray = errors.New("the NumPy file is damaged or cut short")

// numPyHeader guards npy's reader, which trusts the length of the header and panics if that is damaged.
func numPyHeader(raw []byte) (header npy.Header, data []byte, err error) {
	defer func() {
		if recover() != nil {
			err = errDamagedArray
		}
	}()
	if version := raw[6]; version > 1 && int64(binary.LittleEndian.Uint32(raw[8:])) > int64(len(raw)) {
		return header, nil, errDamagedArray
	}
	rest := bytes.NewBuffer(raw)
	reader, err := npy.NewReader(rest)
	if err != nil {
		return header, nil, errDamagedArray
	}
	return reader.Header, rest.Bytes(), nil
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
