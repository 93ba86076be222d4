//go:build unix

package program

import (
	"os/exec"
	"syscall"
)

// direct gives the program a process group of its own, so that kill reaches its children too.
func direct(name string, arguments ...string) *exec.Cmd {
	command := exec.Command(name, arguments...)
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return command
}

func throughShell(line string) *exec.Cmd { return direct("/bin/sh", "-c", line) }

func kill(command *exec.Cmd) {
	_ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL) // the group may be gone already
	_ = command.Process.Kill()                              // or the program may have left it
}
