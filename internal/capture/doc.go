// Package capture reads the bytes that a dump, a log or some source code stands
// for. Where two readings are possible, or bytes are missing, it refuses with the
// line and the cause. It runs nothing.
//
// A capture is read in these steps, in constant memory:
//
//  1. input.go cuts the text into lines, and a long line into pieces.
//  2. line.go takes off what stands before the bytes of a line: a prompt, a time,
//     a direction. surroundings.go passes over sentences and replies.
//  3. forms.go tries each form on the first line that is left. The one that fits
//     reads the rest of the capture.
//
// Dumps (dump*.go) and logs (logs.go, follow.go, strace*.go) are read by rows.
// Where a log has several streams, streams.go picks the display's. Plain hex,
// decimal lists, a manual's notation and source code (source*.go) are read by the
// tokens of token.go.
package capture
