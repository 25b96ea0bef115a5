package ghsim

import (
	"fmt"
	"maps"
	"net/url"
	"strconv"
	"strings"
)

const maxPageSize = 100

// page returns the page of items that the request asks for, and links to the others.
func page[T any](c *call, items []T, toJSON func(T) object) response {
	size := min(c.positiveParam("per_page", 30), maxPageSize)
	last := max(1, (len(items)+size-1)/size)
	number := min(c.positiveParam("page", 1), last+1)
	from := min((number-1)*size, len(items))
	res := success(render(items[from:min(from+size, len(items))], toJSON))

	var links []string
	if number > 1 {
		links = append(links, c.link(number-1, "prev"), c.link(1, "first"))
	}
	if number < last {
		links = append(links, c.link(number+1, "next"), c.link(last, "last"))
	}
	if links == nil {
		return res
	}
	return res.with("Link", strings.Join(links, ", "))
}

func render[T any](items []T, toJSON func(T) object) []object {
	objects := make([]object, len(items))
	for i, item := range items {
		objects[i] = toJSON(item)
	}
	return objects
}

func (c *call) positiveParam(name string, fallback int) int {
	if n, err := strconv.Atoi(c.req.Query.Get(name)); err == nil && n > 0 {
		return n
	}
	return fallback
}

func (c *call) link(number int, rel string) string {
	query := url.Values{}
	maps.Copy(query, c.req.Query)
	query.Set("page", strconv.Itoa(number))
	return fmt.Sprintf("<%s%s?%s>; rel=%q", c.base, c.path, query.Encode(), rel)
}
