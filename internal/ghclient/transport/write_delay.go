package transport

import "time"

// WriteDelay is the least time between two writes.
func (t *Transport) WriteDelay() time.Duration { return t.config.WriteDelay }
