package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/pprof"

	"github.com/google/pprof/profile"
)

// startProfiles profiles this process into the files that are named.
func startProfiles(cpuFile, memFile string) (stop func() error, err error) {
	var cpu, allocations bytes.Buffer
	if cpuFile != "" {
		err = pprof.StartCPUProfile(&cpu)
	}
	return func() error {
		if cpuFile != "" {
			pprof.StopCPUProfile()
			if err := os.WriteFile(cpuFile, cpu.Bytes(), 0o644); err != nil {
				return err
			}
		}
		if memFile == "" {
			return nil
		}
		runtime.GC() // the profile is as of the last collection
		if err := pprof.Lookup("allocs").WriteTo(&allocations, 0); err != nil {
			return err
		}
		return os.WriteFile(memFile, allocations.Bytes(), 0o644)
	}, err
}

// A profiler joins the profiles of several child processes into one file.
type profiler struct {
	file  string // empty if no profile is wanted
	parts []string
}

func (p *profiler) nextPart() string {
	if p.file == "" {
		return ""
	}
	part := fmt.Sprintf("%s.%d", p.file, len(p.parts))
	p.parts = append(p.parts, part)
	return part
}

func (p *profiler) merge() error {
	if p.file == "" {
		return nil
	}
	var profiles []*profile.Profile
	for _, part := range p.parts {
		data, err := os.ReadFile(part)
		if errors.Is(err, os.ErrNotExist) {
			continue // its measurement failed
		}
		if err := errors.Join(err, os.Remove(part)); err != nil {
			return err
		}
		parsed, err := profile.ParseData(data)
		if err != nil {
			return err
		}
		profiles = append(profiles, parsed)
	}
	if len(profiles) == 0 {
		return fmt.Errorf("%s: no measurement of pith to profile", p.file)
	}
	merged, err := profile.Merge(profiles)
	if err != nil {
		return err
	}
	var data bytes.Buffer
	if err := merged.Write(&data); err != nil {
		return err
	}
	return os.WriteFile(p.file, data.Bytes(), 0o644)
}
