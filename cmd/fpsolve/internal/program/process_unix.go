//go:build unix

package program

import (
	"cmp"
	"io"
	"os/exec"
	"syscall"
)

func throughShell(line string) *exec.Cmd { return exec.Command("/bin/sh", "-c", line) }

// family is a process group for the program and its children. Its leader kills the group when a pipe from this process
// closes, which it does however this process ends.
type family struct {
	leader   *exec.Cmd
	lifeline io.WriteCloser
}

func startFamily(command *exec.Cmd) (*family, error) {
	f := &family{leader: throughShell("trap '' TERM HUP INT; echo; read line; kill -s KILL 0")}
	f.leader.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	lifeline, errIn := f.leader.StdinPipe()
	ready, errOut := f.leader.StdoutPipe()
	if err := cmp.Or(errIn, errOut); err != nil {
		return nil, err
	}
	if err := f.leader.Start(); err != nil {
		return nil, err
	}
	f.lifeline = lifeline
	_, _ = ready.Read(make([]byte, 1)) // the trap is set, or the leader is dead and the next step fails
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: f.leader.Process.Pid}
	if err := command.Start(); err != nil {
		f.kill()
		return nil, err
	}
	return f, nil
}

// terminate asks the family to end.
func (f *family) terminate() { _ = syscall.Kill(-f.leader.Process.Pid, syscall.SIGTERM) } // it may be gone already

func (f *family) kill() {
	_ = syscall.Kill(-f.leader.Process.Pid, syscall.SIGKILL) // as above
	f.lifeline.Close()
	_ = f.leader.Wait() // it was killed
}
