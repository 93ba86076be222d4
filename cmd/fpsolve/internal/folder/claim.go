package folder

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/gofrs/flock"

	"fpsolve/internal/check"
)

const lockFile = ".fpsolve-lock"

// Claim is one run's sole right to write a folder. It is a lock that the system holds, so it ends with the process.
type Claim struct {
	Unguarded bool // the file system has no locks

	dir     string
	lock    *flock.Flock
	created []string // the folders that were made for it, innermost first
}

// Take claims dir, and makes sure that it can be written. A folder that another run has claimed is an input error.
func Take(dir string) (*Claim, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, &check.Error{Name: "out", Value: dir, Want: "must be a folder, not a file"}
	}
	c := &Claim{dir: dir}
	for path := filepath.Clean(dir); !exists(path) && path != filepath.Dir(path); path = filepath.Dir(path) {
		c.created = append(c.created, path)
	}
	err := c.acquire()
	// A run that is just ending can take the lock file or an empty parent away.
	for tries := 1; errors.Is(err, fs.ErrNotExist) && tries < 10; tries++ {
		err = c.acquire()
	}
	if errors.Is(err, errBusy) {
		return nil, &check.Error{Name: "out", Value: dir, Want: "is in use by another run; wait for that, or give each run and each shard its own folder"}
	}
	if err == nil {
		err = c.probe()
	}
	if err != nil {
		c.Release()
		return nil, writeError(dir, err)
	}
	return c, nil
}

var errBusy = errors.New("claimed by another run")

func (c *Claim) acquire() error {
	if err := os.MkdirAll(c.dir, 0o777); err != nil {
		return err
	}
	path := filepath.Join(c.dir, lockFile)
	lock := flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666)) // NFS locks only for writers
	locked, err := lock.TryLock()
	switch {
	case errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK):
		c.lock, c.Unguarded = lock, true
		return nil
	case err != nil:
		return err
	case !locked:
		return errBusy
	}
	held, errHeld := lock.Stat()
	named, errNamed := os.Stat(path)
	if errHeld != nil || errNamed != nil || !os.SameFile(held, named) {
		_ = lock.Unlock() // of a file that is gone
		return fs.ErrNotExist
	}
	c.lock = lock
	return nil
}

// probe finishes a write that a crash cut off, and tries the disk out.
func (c *Claim) probe() error {
	if _, err := install(c.dir); err != nil {
		return err
	}
	stage := filepath.Join(c.dir, staging)
	defer os.RemoveAll(stage)
	return cmp.Or(os.MkdirAll(stage, 0o777), os.WriteFile(filepath.Join(stage, "probe"), make([]byte, 8192), 0o666))
}

// Release gives the folder up. If nothing was written, no trace is left.
func (c *Claim) Release() {
	if c.lock != nil {
		// Unix must remove the file while it is locked, and Windows can only afterwards. A leftover does no harm.
		removed := os.Remove(c.lock.Path()) == nil
		_ = c.lock.Unlock()
		if !removed && runtime.GOOS == "windows" {
			_ = os.Remove(c.lock.Path())
		}
	}
	for _, path := range c.created {
		if os.Remove(path) != nil { // it holds a result, which must be found after a power cut
			syncDir(filepath.Dir(path))
		}
	}
}

// Mend finishes a write in dir that a crash cut off, so that a reader finds one whole result.
func Mend(dir string) error {
	if !exists(filepath.Join(dir, committed)) {
		return nil
	}
	claim, err := Take(dir)
	if err != nil {
		return fmt.Errorf("the result in %s is only half in place: %v", dir, err)
	}
	claim.Release()
	return nil
}
