package expr_test

import (
	"encoding/json"
	"maps"
	"reflect"
	"strings"
	"testing"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// jobForm is one way to give a job to the generated rules.
type jobForm[E any] struct {
	options []pith.Option
	// of returns the env of j, and only that of some of its names.
	of   func(j *job) E
	only func(j *job, names []string) E
}

func (f jobForm[E]) with(level pith.Option) []pith.Option {
	return append([]pith.Option{level}, f.options...)
}

// inEveryForm takes one generic property, for a struct and for a map.
func inEveryForm(t *testing.T, ofStruct func(*testing.T, jobForm[*job]), ofMap func(*testing.T, jobForm[map[string]any])) {
	t.Run("struct", func(t *testing.T) {
		ofStruct(t, jobForm[*job]{of: func(j *job) *job { return j }, only: func(j *job, names []string) *job { return mergeJobs(new(job), j, names) }})
	})
	t.Run("map", func(t *testing.T) { ofMap(t, mapForm(jobAsMap)) })
	t.Run("schema", func(t *testing.T) { ofMap(t, mapForm(jobAsData, pith.WithSchema([]byte(jobSchema)))) })
}

func mapForm(of func(*job) map[string]any, options ...pith.Option) jobForm[map[string]any] {
	return jobForm[map[string]any]{append(new(job).ExprOptions(), options...), of, func(j *job, names []string) map[string]any {
		all, some := of(j), map[string]any{}
		for _, name := range append(names, "healthy", "ready") { // a function stays by its name
			if v, ok := all[name]; ok {
				some[name] = v
			}
		}
		return some
	}}
}

// mergeJobs returns a copy of j with the named fields of other.
func mergeJobs(j, other *job, names []string) *job {
	merged := *j
	for _, name := range names {
		field := func(j *job) reflect.Value {
			return reflect.ValueOf(j).Elem().FieldByNameFunc(func(f string) bool { return strings.EqualFold(f, name) })
		}
		field(&merged).Set(field(other))
	}
	return &merged
}

func jobAsMap(j *job) map[string]any {
	if j == nil {
		return nil
	}
	env := map[string]any{"healthy": j.Healthy}
	for f, v := range reflect.ValueOf(j).Elem().Fields() {
		env[strings.ToLower(f.Name[:1])+f.Name[1:]] = v.Interface()
	}
	return env
}

const jobSchema = `{
	"required": ["name", "zone", "build", "replicas", "load", "dry", "zones", "codes", "env", "limits", "tasks", "owner"],
	"additionalProperties": true,
	"properties": {
		"name": {"type": "string"}, "zone": {"type": "string"}, "build": {"type": "string"}, "comment": {"type": "string"},
		"replicas": {"type": "integer"}, "priority": {"type": "integer"}, "flags": {"type": "integer"}, "timeout": {"type": "number"},
		"load": {"type": "number"}, "ratio": {"type": "number"}, "dry": {"type": "boolean"}, "paused": {"type": ["boolean", "null"]},
		"zones": {"type": "array", "items": {"type": "string"}}, "codes": {"type": "array", "items": {"type": "integer"}},
		"env": {"type": "object", "additionalProperties": {"type": "string"}},
		"limits": {"type": "object", "additionalProperties": {"type": "integer"}},
		"owner": {"type": "object", "required": ["name"], "properties": {"name": {"type": "string"}, "level": {"type": ["integer", "null"]}}},
		"tasks": {"type": "array", "items": {"type": "object", "required": ["name", "cpu", "retries"], "properties": {
			"name": {"type": "string"}, "cpu": {"type": "number"}, "retries": {"type": "integer"}, "limit": {"type": ["integer", "null"]}
		}}}
	}
}`

// jobAsData has what jobSchema describes as encoding/json would decode it.
func jobAsData(j *job) map[string]any {
	env := jobAsMap(j)
	if j == nil {
		return env
	}
	tasks := []any{}
	for _, t := range j.Tasks {
		tasks = append(tasks, map[string]any{"name": t.Name, "cpu": t.CPU, "retries": t.Retries, "limit": t.Limit})
	}
	var data map[string]any
	_ = json.Unmarshal(pithtest.Must(json.Marshal(map[string]any{
		"zones": j.Zones, "codes": j.Codes, "env": j.Env, "limits": j.Limits, "tasks": tasks, "paused": j.Paused, "replicas": j.Replicas,
		"owner": map[string]any{"name": j.Owner.Name, "level": j.Owner.Level},
	})), &data)
	if maps.Copy(env, data); j.Comment == nil {
		delete(env, "comment")
	}
	return env
}
