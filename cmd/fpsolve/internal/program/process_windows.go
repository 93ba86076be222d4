package program

import (
	"os/exec"
	"syscall"
)

func direct(name string, arguments ...string) *exec.Cmd { return exec.Command(name, arguments...) }

// throughShell passes the line on untouched, since cmd does not quote as other programs do.
func throughShell(line string) *exec.Cmd {
	command := exec.Command("cmd")
	command.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + line + `"`}
	return command
}

func kill(command *exec.Cmd) { _ = command.Process.Kill() } // it may be gone already
