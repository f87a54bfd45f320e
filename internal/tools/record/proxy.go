package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"
)

// configuration takes the proxy's address, the backend's, and the slots.
// The raw format leaves out the syslog prefix, which would name the host.
const configuration = `global
  nbthread 1
  maxconn 1000
  log stdout format raw local0 info
defaults
  mode http
  log global
  option httplog
  option dontlognull
  timeout connect 5s
  timeout client 60s
  timeout server 60s
  timeout queue 60s
frontend web
  bind %s
  default_backend app
backend app
  server one %s maxconn %d
`

// A proxy is a running HAProxy that writes its HTTP log to a file.
type proxy struct {
	address string
	command *exec.Cmd
}

// startProxy returns once the proxy accepts connections. Its configuration
// goes in the folder scratch.
func startProxy(ctx context.Context, backend string, slots int, scratch string, log *os.File) (*proxy, error) {
	address, err := freeAddress()
	if err != nil {
		return nil, err
	}
	file := filepath.Join(scratch, "haproxy.cfg")
	if err := os.WriteFile(file, fmt.Appendf(nil, configuration, address, backend, slots), 0o600); err != nil {
		return nil, err
	}
	p := &proxy{address: address, command: exec.CommandContext(ctx, "haproxy", "-db", "-f", file)}
	p.command.Stdout, p.command.Stderr = log, os.Stderr
	if err := p.command.Start(); err != nil {
		return nil, fmt.Errorf("start haproxy (is it installed and on PATH?): %w", err)
	}
	for range 100 {
		if connection, err := net.Dial("tcp", address); err == nil {
			return p, connection.Close()
		}
		time.Sleep(50 * time.Millisecond)
	}
	return nil, errors.Join(fmt.Errorf("haproxy does not listen on %s", address), p.stop())
}

func (p *proxy) stop() error {
	// The last line is logged just after the client has its answer.
	time.Sleep(200 * time.Millisecond)
	if err := p.command.Process.Signal(syscall.SIGTERM); err != nil {
		return err
	}
	var ended *exec.ExitError
	if err := p.command.Wait(); !errors.As(err, &ended) {
		return err
	}
	return nil
}

func freeAddress() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	return listener.Addr().String(), listener.Close()
}
