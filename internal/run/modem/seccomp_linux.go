package modem

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// ioctlNumbers is the number of ioctl for each kind of program, since a 64-bit
// kernel also runs 32-bit ones. All are little-endian, and number requests alike.
var ioctlNumbers = []struct{ arch, number uint32 }{
	{unix.AUDIT_ARCH_X86_64, 16}, {unix.AUDIT_ARCH_I386, 54},
	{unix.AUDIT_ARCH_AARCH64, 29}, {unix.AUDIT_ARCH_ARM, 54},
	{unix.AUDIT_ARCH_RISCV64, 29},
}

// call is the kernel's struct seccomp_notif.
type call struct {
	id     uint64
	thread uint32
	_      uint32
	number uint32
	arch   uint32
	_      uint64
	args   [6]uint64
}

// response is the kernel's struct seccomp_notif_resp.
type response struct {
	id    uint64
	_     int64 // the call's result, which is always 0
	errno int32 // negated
	flags uint32
}

// filter returns a program that hands over each ioctl with one of requests.
func filter(requests []uint32) (program []unix.SockFilter) {
	const (
		number, arch, request = 0, 4, 24 // offsets in struct seccomp_data
		perArch               = 4        // instructions
	)
	load := func(offset uint32) {
		program = append(program, unix.SockFilter{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, K: offset})
	}
	// branch takes the places of its two targets. A jump counts from the next instruction.
	branch := func(value uint32, ifEqual, ifNot int) {
		next := len(program) + 1
		program = append(program, unix.SockFilter{
			Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K,
			K:    value,
			Jt:   uint8(ifEqual - next),
			Jf:   uint8(ifNot - next),
		})
	}
	// The program has a test for each architecture, then one for each request,
	// and then its two answers.
	isIoctl := perArch * len(ioctlNumbers)
	allow := isIoctl + 1 + len(requests)
	handOver := allow + 1
	for i, n := range ioctlNumbers {
		otherArch := len(program) + perArch
		if i == len(ioctlNumbers)-1 {
			otherArch = allow
		}
		load(arch)
		branch(n.arch, len(program)+1, otherArch)
		load(number)
		branch(n.number, isIoctl, allow)
	}
	load(request)
	for _, r := range requests {
		branch(r, handOver, len(program)+1)
	}
	return append(program,
		unix.SockFilter{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
		unix.SockFilter{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_USER_NOTIF})
}

// listener is the descriptor on which a filter's calls arrive.
type listener int

// listen puts this thread, and what it starts, under a filter for good.
func listen(requests []uint32) (listener, error) {
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		return 0, err
	}
	program := filter(requests)
	install := func(flags uintptr) (listener, unix.Errno) {
		// Without SPEC_ALLOW, kernels before 5.16 slow the program down as a sandboxed one.
		fd, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER,
			flags|unix.SECCOMP_FILTER_FLAG_NEW_LISTENER|unix.SECCOMP_FILTER_FLAG_SPEC_ALLOW,
			uintptr(unsafe.Pointer(&unix.SockFprog{Len: uint16(len(program)), Filter: &program[0]})))
		return listener(fd), errno
	}
	// From 5.19 on, a signal's handler cannot break into a call that we are answering.
	l, errno := install(unix.SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV)
	if errno == unix.EINVAL {
		l, errno = install(0)
	}
	if errno != 0 {
		return 0, errno
	}
	// From 6.6 on, the caller and we can take turns on one CPU, which is quicker.
	_ = unix.IoctlSetInt(int(l), unix.SECCOMP_IOCTL_NOTIF_SET_FLAGS, unix.SECCOMP_USER_NOTIF_FD_SYNC_WAKE_UP)
	return l, nil
}

func (l listener) ioctl(request uintptr, arg unsafe.Pointer) error {
	for {
		switch _, _, errno := unix.Syscall(unix.SYS_IOCTL, uintptr(l), request, uintptr(arg)); errno {
		case 0:
			return nil
		case unix.EINTR:
		default:
			return errno
		}
	}
}

// next waits for a call. It returns nil once quit is readable, or no program is left.
func (l listener) next(quit int) *call {
	for {
		// Closing the listener would not end a wait in RECV.
		ready := []unix.PollFd{{Fd: int32(l), Events: unix.POLLIN}, {Fd: int32(quit), Events: unix.POLLIN}}
		_, err := unix.Poll(ready, -1)
		if errors.Is(err, unix.EINTR) {
			continue
		}
		mustQuit := ready[1].Revents != 0
		noProgramLeft := ready[0].Revents&(unix.POLLHUP|unix.POLLNVAL) != 0
		if err != nil || mustQuit || noProgramLeft {
			return nil
		}
		if ready[0].Revents&unix.POLLIN == 0 {
			continue // a signal to us gives POLLERR
		}
		c := new(call)
		err = l.ioctl(unix.SECCOMP_IOCTL_NOTIF_RECV, unsafe.Pointer(c))
		if err == nil {
			return c
		}
		if !errors.Is(err, unix.ENOENT) { // that one means that the caller has given up
			return nil
		}
	}
}

// waiting reports whether the caller still waits for our answer.
func (l listener) waiting(c *call) bool {
	return l.ioctl(unix.SECCOMP_IOCTL_NOTIF_ID_VALID, unsafe.Pointer(&c.id)) == nil
}

// answer ends a call with errno, or with success if that is 0. A caller that has
// gone is no fault.
func (l listener) answer(c *call, errno unix.Errno) {
	_ = l.ioctl(unix.SECCOMP_IOCTL_NOTIF_SEND, unsafe.Pointer(&response{id: c.id, errno: -int32(errno)}))
}

// pass has the kernel run a call, which it can from 5.5 on.
func (l listener) pass(c *call) {
	goOn := response{id: c.id, flags: unix.SECCOMP_USER_NOTIF_FLAG_CONTINUE}
	err := l.ioctl(unix.SECCOMP_IOCTL_NOTIF_SEND, unsafe.Pointer(&goOn))
	if errors.Is(err, unix.EINVAL) {
		l.answer(c, unix.ENOSYS)
	}
}

// direction is the two ways to read, or to write, another process's memory.
type direction struct {
	direct func(int, []unix.Iovec, []unix.RemoteIovec, uint) (int, error)
	byFile func(int, []byte, int64) (int, error)
}

var (
	fromCaller = direction{unix.ProcessVMReadv, unix.Pread}
	toCaller   = direction{unix.ProcessVMWritev, unix.Pwrite}
)

// transfer reads or writes what a call's argument points to.
func (l listener) transfer(c *call, d direction, data []byte) error {
	// The thread's number may have passed to another since it called.
	if !l.waiting(c) {
		return unix.ENOENT
	}
	ours := unix.Iovec{Base: &data[0]}
	ours.SetLen(len(data))
	theirs := unix.RemoteIovec{Base: uintptr(c.args[2]), Len: len(data)}
	n, err := d.direct(int(c.thread), []unix.Iovec{ours}, []unix.RemoteIovec{theirs}, 0)
	if errors.Is(err, unix.EPERM) || errors.Is(err, unix.ENOSYS) {
		// Some containers forbid that call, and leave the slower way open.
		memory, err := unix.Open(c.proc("mem"), unix.O_RDWR|unix.O_CLOEXEC, 0)
		if err != nil {
			return err
		}
		defer func() { _ = unix.Close(memory) }()
		n, _ = d.byFile(memory, data, int64(c.args[2]))
	}
	if n != len(data) {
		return unix.EFAULT
	}
	return nil
}

func (c *call) request() uint32 { return uint32(c.args[1]) }

// value is the argument of a request that takes a number.
func (c *call) value() uint32 { return uint32(c.args[2]) }

func (c *call) proc(name string) string { return fmt.Sprintf("/proc/%d/%s", c.thread, name) }

// file returns what the call's descriptor is open on.
func (c *call) file() (os.FileInfo, error) {
	return os.Stat(c.proc(fmt.Sprint("fd/", uint32(c.args[0]))))
}

// signalled reports whether a signal waits for the caller to return.
func (c *call) signalled() bool {
	status, _ := os.ReadFile(c.proc("status"))
	set := func(name string) uint64 {
		_, rest, _ := strings.Cut(string(status), "\n"+name+":\t")
		digits, _, _ := strings.Cut(rest, "\n")
		signals, _ := strconv.ParseUint(digits, 16, 64)
		return signals
	}
	return (set("SigPnd")|set("ShdPnd"))&^set("SigBlk") != 0
}
