package ghclient

import "context"

// Tracked is what a read learned of a pinned target.
type Tracked struct {
	// ID is the target's ID: the pin's, or what a check found.
	ID int64
	// RenamedTo is the target under its current name, if that is not the pin's.
	RenamedTo Target
}

// source reads a value from whatever has a target's name.
type source[T any] func(ctx context.Context, target Target) (T, answer, error)

// track reads a pinned target. A value that the caller expects costs that one
// read. Anything else is only believed once the name is known to still lead to
// the pinned ID. A knownID other than zero says that it does.
func track[T any](ctx context.Context, c *Client, pin Pin, knownID int64, read source[T], expected func(T) bool) (T, Tracked, error) {
	value, got, err := read(ctx, pin.Target)
	switch {
	case err != nil && !IsAny(err, ErrNotFound, ErrForbidden, ErrNotOffered):
		return value, Tracked{}, err
	case err != nil || got.moved:
	case expected(value):
		return value, Tracked{ID: pin.ID}, nil
	case knownID != 0:
		return value, Tracked{ID: knownID}, nil
	}

	found, locateErr := c.Locate(ctx, pin)
	if err != nil && IsAny(locateErr, ErrNotFound, ErrForbidden) {
		return value, Tracked{}, err
	}
	if locateErr != nil {
		return value, Tracked{}, locateErr
	}
	// After a transfer, an App has to present the new owner's installation.
	if err != nil && !found.target.Owner().Equal(pin.Target.Owner()) {
		value, _, err = read(ctx, found.target)
	}

	tracked := Tracked{ID: found.id}
	if !SameName(pin.Target, found.target) {
		tracked.RenamedTo = found.target
	}
	// An archived repository can be read, so a refusal is a missing permission.
	found.archived = false
	return value, tracked, found.explain(err)
}
