package ghclient

import "time"

// WriteDelay is the least time between two writes.
func (c *Client) WriteDelay() time.Duration { return c.transport.WriteDelay() }
