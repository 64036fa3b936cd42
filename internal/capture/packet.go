package capture

import (
	"bytes"
	"errors"
)

const (
	// packetHead is enough bytes to know a packet by.
	packetHead = 48
	extract    = "tshark -r FILE -q -z follow,tcp,raw,0 > stream.txt"
	extractUSB = `tshark -r FILE -Y "usb.transfer_type == 3 && usb.endpoint_address.direction == 0"` +
		" --disable-protocol usbcom --disable-protocol ftdi-ft -T fields -e usb.capdata > stream.txt"
	extractAdvice = "extract the stream with " + extract + ", or for USB with " + extractUSB + ", and read that with --input capture"
	packetAdvice  = "these are whole packets, whose headers the display never got: save them as a pcap FILE, " + extractAdvice
)

// isPcap reports whether head starts a pcap or pcapng file.
func isPcap(head []byte) bool {
	for _, magic := range [...]string{"\xD4\xC3\xB2\xA1", "\xA1\xB2\xC3\xD4", "\x4D\x3C\xB2\xA1", "\xA1\xB2\x3C\x4D"} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return true
		}
	}
	return len(head) >= 12 && string(head[:4]) == "\n\r\r\n" && (string(head[8:12]) == "\x4D\x3C\x2B\x1A" || string(head[8:12]) == "\x1A\x2B\x3C\x4D")
}

func pcapAdvice(name string) string {
	return name + " is a pcap, which holds whole packets: " + extractAdvice
}

func (in *input) refusePcap() error {
	// A pipe may have no more than a short line to give.
	if start, _ := in.source.Peek(2); len(start) < 2 || start[0] < 0x80 && start[1] != '<' && string(start) != "\n\r" {
		return nil
	}
	if head, _ := in.source.Peek(12); isPcap(head) {
		return errors.New(pcapAdvice(in.name))
	}
	return nil
}

// isPacket reports whether data starts with the headers of IP or USB.
func isPacket(data []byte) bool {
	// IP comes first, or after the header of a loopback, Ethernet, or Linux's "any".
	for _, at := range [...]int{0, 4, 14, 16, 18, 20} {
		if len(data) < at+20 {
			break
		}
		ip := data[at:]
		sum := 0
		for i := 0; i < 20; i += 2 {
			sum += int(ip[i])<<8 | int(ip[i+1])
		}
		const tcp, udp = 6, 17
		if ip[0] == 0x45 && (ip[9] == tcp || ip[9] == udp) && ip[7] == 0 && (sum%0xFFFF == 0 || ip[10]|ip[11] == 0) ||
			ip[0] == 0x60 && ip[1] < 0x10 && ip[4] < 6 && ip[6] == tcp && (ip[7] == 64 || ip[7] == 128 || ip[7] == 255) {
			return true
		}
	}
	if len(data) < 27 {
		return isPcap(data)
	}
	usbpcap := (data[0] == 27 || data[0] == 28) && data[1] == 0 && data[8] == 0xFF && data[9] == 0xFF
	usbmon := data[6] == 0xFF && data[7] == 0xFF && (data[8] == 'S' || data[8] == 'C') && data[9] < 4
	return usbpcap || usbmon || isPcap(data)
}
