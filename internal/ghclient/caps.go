package ghclient

import (
	"context"
	"net/http"

	"terraform-provider-github-interactions/internal/limit"
)

const capPath = limitPath + "/pulls/creation-cap"

// Cap reads the cap of the target that ref names. The Resolved is nil unless the read had to locate
// the target.
func (c *Client) Cap(ctx context.Context, ref Ref) (limit.Cap, *Resolved, error) {
	return readChecked(ctx, c, ref, c.readCap)
}

// SetCap changes a cap. It returns the cap from the write's own response, which unlike a new read
// cannot be stale.
func (c *Client) SetCap(ctx context.Context, resolved Resolved, want limit.Cap) (limit.Cap, error) {
	got, err := c.write(ctx, resolved, http.MethodPatch, capPath, want)
	if err != nil {
		return limit.Cap{}, err
	}
	set, err := decodeCap(got)
	if err == nil && !set.Agrees(want) {
		err = got.unexpected("it does not confirm the cap that was set")
	}
	return set, err
}

func (c *Client) readCap(ctx context.Context, target Target) (limit.Cap, response, error) {
	request, err := c.endpoint(ctx, target, capPath)
	if err != nil {
		return limit.Cap{}, response{}, err
	}
	got, err := c.do(ctx, request)
	if err != nil {
		return limit.Cap{}, got, err
	}
	current, err := decodeCap(got)
	return current, got, err
}

func decodeCap(got response) (limit.Cap, error) {
	parsed, err := decode[struct {
		limit.Cap
		Enabled *bool `json:"enabled"`
	}](got)
	hasEnabled := err == nil && parsed.Enabled != nil
	lacksMax := hasEnabled && *parsed.Enabled && parsed.Max == nil
	if !hasEnabled || lacksMax {
		return limit.Cap{}, got.unexpected("it is not a whole cap")
	}
	parsed.Cap.Enabled = *parsed.Enabled
	return parsed.Cap, nil
}
