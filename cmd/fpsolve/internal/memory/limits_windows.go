package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func limits() []limit {
	var status struct { // MEMORYSTATUSEX
		length, load                         uint32
		physical, freePhysical, withPagefile uint64
		_                                    [4]uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	if ok, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx").Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return nil
	}
	return []limit{{float64(status.withPagefile), inMachine}}
}
