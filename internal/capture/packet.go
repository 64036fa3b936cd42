package capture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
)

const (
	// packetHead is enough bytes to know a packet by.
	packetHead = 48

	extractTCP = "tshark -r FILE -q -z follow,tcp,raw,0 > stream.txt"
	extractUSB = `tshark -r FILE -Y "usb.transfer_type == 3 && usb.endpoint_address.direction == 0"` +
		" --disable-protocol usbcom --disable-protocol ftdi-ft -T fields -e usb.capdata > stream.txt"
	extractAdvice = "extract the stream with " + extractTCP + ", or for USB with " + extractUSB +
		", and read that with --input capture"
	packetAdvice = "these are whole packets, whose headers the display never got: save them as a pcap FILE, " +
		extractAdvice
	telnetAdvice = "this link speaks Telnet or RFC 2217, whose own bytes the display never got: " +
		"capture a raw TCP link or the serial side, or run the program under vfdemu exec"
)

// wrappingAdvice refuses bytes that start with those of a protocol, or returns "".
// A hex file is written for the display, so Telnet is not looked for in it.
func wrappingAdvice(head []byte, hexOnly bool) string {
	const optionSize = 3
	switch {
	case isPacket(head):
		return packetAdvice
	case !hexOnly && startsTelnet(head) && startsTelnet(head[optionSize:]):
		return telnetAdvice
	}
	return ""
}

// Bytes of Telnet (RFC 854), and the option of RFC 2217.
const (
	telnetCommand = 0xFF // IAC
	telnetBegin   = 0xFA // SB. It is followed by WILL, WON'T, DO and DON'T.
	telnetDont    = 0xFE
	telnetComPort = 0x2C
)

// startsTelnet reports whether data starts by negotiating an option, as in FF FB 2C.
func startsTelnet(data []byte) bool {
	return len(data) >= 3 && data[0] == telnetCommand && telnetBegin <= data[1] && data[1] <= telnetDont
}

// pcapMagic is in both byte orders, for times in microseconds and in nanoseconds.
var pcapMagic = []string{"\xD4\xC3\xB2\xA1", "\xA1\xB2\xC3\xD4", "\x4D\x3C\xB2\xA1", "\xA1\xB2\x3C\x4D"}

const (
	pcapngStart = "\n\r\r\n"
	pcapngHead  = 12 // bytes: its start, a length, and the byte order
)

// isPcap reports whether head starts a pcap or pcapng file.
func isPcap(head []byte) bool {
	text := string(head[:min(len(head), pcapngHead)])
	if strings.HasPrefix(text, pcapngStart) {
		return strings.HasSuffix(text, "\x4D\x3C\x2B\x1A") || strings.HasSuffix(text, "\x1A\x2B\x3C\x4D")
	}
	return slices.Contains(pcapMagic, clip(text, 4))
}

func pcapAdvice(name string) string {
	return name + " is a pcap, which holds whole packets: " + extractAdvice
}

// refusePcap refuses a pcap file with the command that extracts its stream.
func (in *input) refusePcap() error {
	// A pipe may have no more than a short line to give, so two bytes are seen first.
	start, _ := in.source.Peek(2)
	startsSo := func(magic string) bool { return strings.HasPrefix(magic, string(start)) }
	if !startsSo(pcapngStart) && !slices.ContainsFunc(pcapMagic, startsSo) {
		return nil
	}
	if head, _ := in.source.Peek(pcapngHead); isPcap(head) {
		return errors.New(pcapAdvice(in.name))
	}
	return nil
}

// linkHeaders are the sizes of what may stand before IP: nothing, or the header of
// a loopback, of Ethernet, of Linux's "any", of a VLAN, and of the newer "any".
var linkHeaders = []int{0, 4, 14, 16, 18, 20}

// isPacket reports whether data starts with the headers of IP or USB, or of a pcap.
func isPacket(data []byte) bool {
	const ipHeader = 20
	for _, at := range linkHeaders {
		if len(data) >= at+ipHeader && (isIPv4(data[at:at+ipHeader]) || isIPv6(data[at:])) {
			return true
		}
	}
	return isUSB(data) || isPcap(data)
}

const (
	protocolTCP = 6
	protocolUDP = 17
)

// isIPv4 looks for a header of TCP or UDP whose checksum is right, or is left for
// the network card to fill in.
func isIPv4(header []byte) bool {
	const (
		versionAndSize = 0x45
		protocolAt     = 9
		checksumAt     = 10
	)
	if header[0] != versionAndSize || header[protocolAt] != protocolTCP && header[protocolAt] != protocolUDP {
		return false
	}
	sum := 0
	for word := range slices.Chunk(header, 2) {
		sum += int(binary.BigEndian.Uint16(word))
	}
	return sum%0xFFFF == 0 || binary.BigEndian.Uint16(header[checksumAt:]) == 0
}

// isIPv6 looks for a header of TCP with a hop limit that systems start from.
func isIPv6(header []byte) bool {
	const (
		version    = 0x60
		protocolAt = 6
		hopsAt     = 7
	)
	return header[0] == version && header[protocolAt] == protocolTCP &&
		slices.Contains([]byte{64, 128, 255}, header[hopsAt])
}

// isUSB looks for the header of USBPcap, which starts with its size, or of usbmon.
// Both hold a kernel's address, whose top bytes are FF FF.
func isUSB(data []byte) bool {
	const usbpcapSize = 27 // and one more for a control transfer
	if len(data) < usbpcapSize {
		return false
	}
	kernel := []byte{0xFF, 0xFF}
	size := binary.LittleEndian.Uint16(data)
	isUSBPcap := (size == usbpcapSize || size == usbpcapSize+1) && bytes.HasPrefix(data[8:], kernel)
	isSubmitOrComplete := data[8] == 'S' || data[8] == 'C'
	isUsbmon := bytes.HasPrefix(data[6:], kernel) && isSubmitOrComplete && data[9] < 4 // the kind of transfer
	return isUSBPcap || isUsbmon
}
