//go:build !linux

package kernel

import (
	"context"
	"errors"
	"runtime"
)

var errNotLinux = errors.New("playing to the kernel needs Linux 6.11 or later, and this is " + runtime.GOOS)

func (*Kernel) findPrivilege(context.Context) error { return errNotLinux }

func (*Kernel) spawn(context.Context, job) (answer, error) { return answer{}, errNotLinux }
