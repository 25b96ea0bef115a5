package ghclient

import (
	"context"
	"maps"
	"net/url"
	"regexp"
	"strconv"
)

// maxPages ends a list whose links never do. It allows 200,000 items.
const maxPages = 2000

var nextLink = regexp.MustCompile(`rel="next"`)

// fetchPages follows a list's Link headers. It takes only the page number from
// a link, so no server chooses where the next request goes.
func fetchPages[T any](ctx context.Context, c *Client, request call, query url.Values) ([]T, answer, error) {
	var all []T
	path, query := request.path, maps.Clone(query)
	for page := 1; ; {
		if request.path = path; len(query) > 0 {
			request.path += "?" + query.Encode()
		}
		items, got, err := fetch[[]T](ctx, c, request)
		if err != nil {
			return nil, got, err
		}
		all = append(all, items...)
		if !got.hasNext {
			return all, got, nil
		}
		if got.nextPage <= page || got.nextPage > maxPages {
			return nil, got, got.unexpected("its link to the next page does not lead on")
		}
		page = got.nextPage
		query.Set("page", strconv.Itoa(page))
	}
}
