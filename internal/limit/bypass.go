package limit

import (
	"maps"
	"slices"

	"terraform-provider-github-interactions/internal/names"
)

// Exempt is who a resource keeps on a bypass list.
type Exempt struct {
	Users names.Members
	// IDs remembers which account each login stood for when it was first seen on
	// the list. A login can pass to a stranger, and an ID cannot.
	IDs AccountIDs
}

// AccountIDs maps the key of a login to an account's ID. Its JSON form is part
// of the state format.
type AccountIDs map[string]int64

// Match is how the users of a resource compare with a bypass list.
type Match struct {
	// Listed holds the account of each user who is on the list.
	Listed map[names.Member]names.Account
	// Missing are the other users, and Others the rest of the list. Both are sorted.
	Missing names.Members
	Others  names.Accounts
}

// Match finds each user on a list: by ID if one is remembered, or else by login.
func (e Exempt) Match(list names.Accounts) Match {
	m := Match{Listed: map[names.Member]names.Account{}, Others: list.Sorted()}
	for _, user := range slices.Sorted(slices.Values(e.Users)) {
		id := e.IDs[user.Key()]
		at := slices.IndexFunc(list, func(a names.Account) bool {
			if id != 0 {
				return a.ID == id
			}
			return a.Login.Key() == user.Key()
		})
		if at < 0 {
			m.Missing = append(m.Missing, user)
			continue
		}
		m.Listed[user] = list[at]
		m.Others = m.Others.Without(list[at : at+1])
	}
	return m
}

// Accounts returns the listed users' accounts, sorted.
func (m Match) Accounts() names.Accounts {
	return slices.Compact(names.Accounts(slices.Collect(maps.Values(m.Listed))).Sorted())
}

// For returns an Exempt of these users, with the IDs that e remembers of them.
func (e Exempt) For(users names.Members) Exempt {
	next := Exempt{Users: users, IDs: AccountIDs{}}
	for _, user := range users {
		if id := e.IDs[user.Key()]; id != 0 {
			next.IDs[user.Key()] = id
		}
	}
	return next
}

// Remembering returns e with the ID of each of its users who is on a list.
func (e Exempt) Remembering(list names.Accounts) Exempt {
	next := Exempt{Users: e.Users, IDs: AccountIDs{}}
	maps.Copy(next.IDs, e.IDs)
	for user, account := range e.Match(list).Listed {
		next.IDs[user.Key()] = account.ID
	}
	return next
}

// Showing returns a whole list as state shows it. Each of e's users keeps the
// login that e has, even after a rename. A stranger who has taken such a login
// is marked, so that a plan shows the removal. No ID is forgotten, since the next
// apply may put a missing user back.
func (e Exempt) Showing(list names.Accounts) Exempt {
	m := e.Match(list)
	shown := Exempt{Users: e.Users.Without(m.Missing), IDs: e.IDs}
	for _, other := range m.Others {
		if id := e.IDs[other.Login.Key()]; id != 0 && id != other.ID {
			other.Login += " (another account)"
		}
		shown.Users = append(shown.Users, other.Login)
	}
	return shown.Remembering(list)
}
