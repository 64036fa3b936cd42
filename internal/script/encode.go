package script

import (
	"io"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// transmit gives parts to send, which must pass them on to d: the bytes of a
// character or a wish depend on the commands before it.
func transmit(parts []notation.Part, d *device.Device, send func([]byte) error) error {
	for _, part := range parts {
		if err := send(part.Bytes); err != nil {
			return err
		}
		if part.Rune == 0 && part.Wish == nil {
			continue
		}
		data, err := resolve(part, d)
		if err != nil {
			return err
		}
		if err := send(data); err != nil {
			return err
		}
	}
	return nil
}

// resolve returns the bytes of a part's wish or character, for d as it is now.
func resolve(part notation.Part, d *device.Device) ([]byte, error) {
	if part.Wish != nil {
		return part.Wish.Bytes(d)
	}
	code, err := part.Code(d.Charset())
	if bad := notation.AsError(err); bad != nil {
		if _, _, isOnAPage := notation.FindPage(part.Rune); isOnAPage {
			bad.Message += ", or use show, which chooses the page for you"
		}
	}
	return []byte{code}, err
}

// Bytes returns all that a Send step would send to d as it is now, and leaves d as
// it is. For a step from ParseLine, an error is a *LineError.
func (s *Step) Bytes(d *device.Device) ([]byte, error) {
	var data []byte
	trial := d.Clone(nil)
	err := transmit(s.Parts, trial, func(p []byte) error {
		data = append(data, p...)
		_, err := trial.Write(p)
		return err
	})
	if err != nil {
		return nil, s.Place.locate(err)
	}
	return data, nil
}

// encoder gathers bytes. Its display only keeps the state that they depend on.
type encoder struct {
	emulator *emulator.Emulator
	data     []byte
}

func newEncoder(config device.Config) (*encoder, error) {
	// Nothing may hold the bytes back.
	config.PrinterBusy = false
	config.PrinterBaud = 0
	display, err := emulator.New(config)
	return &encoder{emulator: display}, err
}

func (e *encoder) add(parts []notation.Part) error {
	return transmit(parts, e.emulator.Device, func(p []byte) error {
		e.data = append(e.data, p...)
		return e.emulator.Send(p)
	})
}

// Encode returns the bytes of a line as ParseLine reads it, for a display that
// starts with settings.
func Encode(text string, settings device.Settings) ([]byte, error) {
	step, err := ParseLine(text)
	if err != nil {
		return nil, err
	}
	display, err := device.New(device.Config{Settings: settings})
	if err != nil {
		return nil, err
	}
	return step.Bytes(display)
}

// Head returns up to limit bytes of what the rest of the input sends.
func (s *Source) Head(limit int) ([]byte, error) {
	e, err := newEncoder(s.Config())
	if err != nil {
		return nil, err
	}
	err = s.Each(func(step *Step) error {
		switch {
		case len(e.data) >= limit:
			return io.EOF
		case step.Kind == Send:
			return step.Place.Wrap(e.add(step.Parts))
		case step.Kind == Set || step.Kind == PowerCycle:
			return step.Do(e.emulator)
		}
		return nil
	})
	return e.data[:min(len(e.data), limit)], err
}
