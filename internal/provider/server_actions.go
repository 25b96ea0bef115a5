package provider

import (
	"context"
	"sync"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// actionServer lets an interrupted action say what it left undone. Once StopProvider has
// returned, the protocol library ends an action's stream with no result (InvokeAction, in
// terraform-plugin-go's tf6server), and Terraform 1.15.5 takes that for success. Without the
// wait in StopProvider, TestAccInterruptedLockdownFailsAndNamesTheRest shows it.
type actionServer struct {
	frameworkServer
	// Each action holds running for reading until it has sent its last event.
	running sync.RWMutex
}

func (s *actionServer) InvokeAction(ctx context.Context, req *tfprotov6.InvokeActionRequest) (*tfprotov6.InvokeActionServerStream, error) {
	s.running.RLock()
	stream, err := s.frameworkServer.InvokeAction(ctx, req)
	if err != nil {
		s.running.RUnlock()
		return nil, err
	}
	return &tfprotov6.InvokeActionServerStream{Events: func(push func(tfprotov6.InvokeActionEvent) bool) {
		defer s.running.RUnlock()
		stream.Events(push)
	}}, nil
}

// StopProvider interrupts every call, and then waits until the running actions have ended.
func (s *actionServer) StopProvider(ctx context.Context, req *tfprotov6.StopProviderRequest) (*tfprotov6.StopProviderResponse, error) {
	resp, err := s.frameworkServer.StopProvider(ctx, req)
	s.running.Lock()
	defer s.running.Unlock()
	return resp, err
}
