package port

import "time"

// closedWithin says whether done is closed before d has passed.
func closedWithin(d time.Duration, done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	case <-time.After(d):
		return isClosed(done)
	}
}

// isClosed says whether done is closed now.
func isClosed(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	default:
		return false
	}
}

// notify leaves a value in a channel of capacity one.
func notify(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// pollUntil polls for what the OS sends no notice of, such as a queue's emptying.
// It says whether that came within patience.
func pollUntil(patience time.Duration, done func() bool) bool {
	deadline := time.Now().Add(patience)
	for !done() {
		if !time.Now().Before(deadline) {
			return false
		}
		time.Sleep(time.Millisecond)
	}
	return true
}

// pollUntilEmpty waits for a count of bytes to reach zero, and says whether it
// did. It gives up once the count has not fallen for patience.
func pollUntilEmpty(patience time.Duration, count func() int) bool {
	for left := count(); left > 0; left = count() {
		if !pollUntil(patience, func() bool { return count() < left }) {
			return false
		}
	}
	return true
}

// stoppedTimer returns a timer that calls fn only once it has been Reset.
func stoppedTimer(fn func()) *time.Timer {
	timer := time.AfterFunc(time.Hour, fn)
	timer.Stop()
	return timer
}
