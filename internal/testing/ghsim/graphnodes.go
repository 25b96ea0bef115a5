package ghsim

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

// constantNode is a node whose fields take no arguments and cost nothing.
func constantNode(typeName string, fields object) node {
	return node{typeName, func(field string, _ arguments) any { return fields[field] }}
}

func (e *execution) queryNode() node {
	return node{"Query", func(field string, args arguments) any {
		switch field {
		case "repository":
			return e.lookUpRepository(args)
		case "repositoryOwner":
			login, _ := argument[string](args, "login")
			return e.lookUpOwner(e.findOwner(login))
		case "node":
			return e.lookUpNode(args["id"])
		case "nodes":
			return e.lookUpNodes(args["ids"])
		default:
			return fieldError{"FORBIDDEN", "The simulator has no introspection."}
		}
	}}
}

func (e *execution) lookUpRepository(args arguments) any {
	fullName := fmt.Sprintf("%s/%s", args["owner"], args["name"])
	r, moved := e.findRepository(fullName)
	follow, _ := argument[bool](args, "followRenames")
	if moved && !follow {
		r = nil
	}
	missing := fieldError{"NOT_FOUND", fmt.Sprintf("Could not resolve to a Repository with the name '%s'.", fullName)}
	if apiErr, ok := e.mayLookUp(r, missing); !ok {
		return apiErr
	}
	return e.resolveRepository(r)
}

func (e *execution) lookUpNode(id any) any {
	if o := e.accounts[nodeNumber(id)]; o != nil && o.nodeID() == id {
		return e.lookUpOwner(o)
	}
	r := e.findByNodeID(id)
	if apiErr, ok := e.mayLookUp(r, noSuchNode(id)); !ok {
		return apiErr
	}
	return e.resolveRepository(r)
}

// lookUpNodes takes a slice of any type, or a single ID, which GraphQL reads as a list of one.
func (e *execution) lookUpNodes(ids any) any {
	list := reflect.ValueOf(ids)
	if list.Kind() != reflect.Slice {
		return []any{e.lookUpNode(ids)}
	}
	if list.Len() > maxPageSize {
		return fieldError{"ARGUMENT_LIMIT", fmt.Sprintf("You may not provide more than %d node ids.", maxPageSize)}
	}
	nodes := make([]any, 0, list.Len())
	for _, id := range list.Seq2() {
		nodes = append(nodes, e.lookUpNode(id.Interface()))
	}
	return nodes
}

func (s *Server) findByNodeID(id any) *repository {
	if r := s.repos[nodeNumber(id)]; r != nil && r.nodeID() == id {
		return r
	}
	return nil
}

// nodeNumber returns 0 for a value that is not a node ID. Nothing has the ID 0.
func nodeNumber(id any) int64 {
	_, digits, _ := strings.Cut(fmt.Sprint(id), "_")
	number, _ := strconv.ParseInt(digits, 10, 64)
	return number
}

func noSuchNode(id any) fieldError {
	return fieldError{"NOT_FOUND", fmt.Sprintf("Could not resolve to a node with the global id of '%v'", id)}
}

// mayLookUp returns the error missing if r is nil or is hidden from the caller.
func (e *execution) mayLookUp(r *repository, missing fieldError) (apiErr fieldError, ok bool) {
	if r == nil {
		return missing, false
	}
	if message := e.refusedBy(r.target()); message != "" {
		return fieldError{"FORBIDDEN", message}, false
	}
	return missing, e.sees(r.target())
}

func (e *execution) lookUpOwner(o *owner) any {
	if o == nil {
		return nil
	}
	if message := e.refusedBy(target{owner: o}); message != "" {
		return fieldError{"FORBIDDEN", message}
	}
	if !e.sees(target{owner: o}) {
		return nil
	}
	return e.ownerNode(o)
}

// refusedBy returns the message with which the target's owner turns the caller away, or "".
func (e *execution) refusedBy(t target) string {
	if e.cred.needsSAML.has(t) && !e.behavior.SAMLIs404 {
		return samlMessage
	}
	return e.barrierMessage(t.owner)
}

func (e *execution) ownerNode(o *owner) node {
	return node{o.kind(), func(field string, args arguments) any {
		switch field {
		case "repositories":
			return e.connection(o, args)
		case "id":
			return o.nodeID()
		case "databaseId":
			return o.id
		default:
			return o.login
		}
	}}
}
