package protobuf_test

import (
	"os/exec"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/descriptorpb"
	"google.golang.org/protobuf/types/dynamicpb"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/sourcecontextpb"
	"google.golang.org/protobuf/types/known/structpb"
	"google.golang.org/protobuf/types/known/timestamppb"
	"google.golang.org/protobuf/types/known/typepb"
	"google.golang.org/protobuf/types/known/wrapperspb"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/protobuf"
	"github.com/pith/pith/internal/suite/pithtest"
)

const shopFile = `
name: "shop.proto" package: "shop" syntax: "proto3"
dependency: ["google/protobuf/timestamp.proto", "google/protobuf/duration.proto", "google/protobuf/wrappers.proto",
	"google/protobuf/struct.proto", "google/protobuf/any.proto"]
enum_type {name: "Status" value {name: "NEW" number: 0} value {name: "PAID" number: 1}}
message_type {
	name: "Order"
	field {number: 1 name: "order_id" type: TYPE_INT64}
	field {number: 2 name: "status" type_name: ".shop.Status"}
	field {number: 3 name: "create_time" type_name: ".google.protobuf.Timestamp"}
	field {number: 4 name: "ttl" type_name: ".google.protobuf.Duration"}
	field {number: 5 name: "coupon" type_name: ".google.protobuf.StringValue"}
	field {number: 6 name: "card_number" type: TYPE_STRING oneof_index: 0}
	field {number: 7 name: "iban" type: TYPE_STRING oneof_index: 0}
	field {number: 8 name: "tags" type: TYPE_STRING label: LABEL_REPEATED}
	field {number: 9 name: "parts" type_name: ".shop.Order" label: LABEL_REPEATED}
	field {number: 10 name: "labels" type_name: ".shop.Order.LabelsEntry" label: LABEL_REPEATED}
	field {number: 11 name: "by_id" type_name: ".shop.Order.ByIdEntry" label: LABEL_REPEATED}
	field {number: 12 name: "hash" type: TYPE_BYTES}
	field {number: 13 name: "attrs" type_name: ".google.protobuf.Struct"}
	field {number: 14 name: "detail" type_name: ".google.protobuf.Any"}
	field {number: 15 name: "age" type: TYPE_UINT32 oneof_index: 1 proto3_optional: true}
	field {number: 16 name: "parent" type_name: ".shop.Order"}
	field {number: 17 name: "score" type: TYPE_FLOAT}
	oneof_decl {name: "paid_by"} oneof_decl {name: "_age"}
	nested_type {name: "LabelsEntry" options {map_entry: true}
		field {number: 1 name: "key" type: TYPE_STRING} field {number: 2 name: "value" type: TYPE_STRING}}
	nested_type {name: "ByIdEntry" options {map_entry: true}
		field {number: 1 name: "key" type: TYPE_SINT64} field {number: 2 name: "value" type_name: ".shop.Order"}}
}`

const paidOrder = `{"orderId": "1152921504606846977", "status": "PAID", "createTime": "2026-03-04T05:06:07.123456789Z", "ttl": "1.5s",
	"cardNumber": "4242", "tags": ["b", "a"], "parts": [{"orderId": 2, "status": 7, "coupon": ""}, {"orderId": 1}],
	"labels": {"env": "prod"}, "byId": {"10": {}, "-1": {"age": 0}, "9": {}}, "hash": "AQI=", "attrs": {"n": 1, "list": [null, {"a": true}]},
	"detail": {"@type": "type.googleapis.com/google.protobuf.SourceContext", "fileName": "f"}, "score": 0.1}`

func orderDescriptor(t *testing.T) protoreflect.MessageDescriptor {
	var file descriptorpb.FileDescriptorProto
	require.NoError(t, prototext.Unmarshal([]byte(shopFile), &file))
	fd, err := protodesc.NewFile(&file, protoregistry.GlobalFiles)
	require.NoError(t, err)
	return fd.Messages().Get(0)
}

func orderFrom(t *testing.T, md protoreflect.MessageDescriptor, text string) *dynamicpb.Message {
	m := dynamicpb.NewMessage(md)
	require.NoError(t, protojson.Unmarshal([]byte(text), m))
	return m
}

func runtimeWith(t *testing.T, x any, opts ...pith.Option) *pith.Runtime {
	return pithtest.RuntimeWith(t, map[string]any{"x": x}, append(opts, protobuf.Enable())...)
}

func TestDynamicMessages(t *testing.T) {
	order := orderFrom(t, orderDescriptor(t), paidOrder)
	rt := runtimeWith(t, order)
	for _, src := range []string{
		`orderId === 1152921504606846977n && order_id === orderId && parts[0].order_id === 2`,
		`status === "PAID" && parts[0].status === "7" && parts[1].status === "NEW"`,
		`createTime > new Date("2026-03-04") && create_time.getUTCMilliseconds() === 123 && ttl === 1500`,
		`coupon === null && parts[0].coupon === "" && parent === null && parent?.status === undefined`,
		`paidBy === "card_number" && cardNumber === "4242" && iban === null && parts[0].paid_by === null`,
		`age === null && byId[-1].age === 0 && byId[11] === undefined && Object.keys(byId).join() === "-1,9,10"`,
		`Array.isArray(tags) && tags.toSorted().join() === "a,b" && tags.includes("a") && parts[0].tags.length === 0`,
		`labels.env === "prod" && "env" in labels && labels.tier === undefined`,
		`hash instanceof Uint8Array && hash[1] === 2`,
		`attrs.n === 1 && attrs.list[0] === null && attrs.list[1].a === true`,
		`detail.typeUrl.endsWith("SourceContext") && detail.message.fileName === "f"`,
		`parts[0] === parts[0] && parts.indexOf(parts[1]) === 1 && !("reset" in parts[0])`,
		`JSON.stringify(parts[0]) === '{"orderId":2,"status":"7","coupon":"","tags":[],"parts":[],"labels":{},"byId":{},"hash":"","score":0}'`,
		`structuredClone(attrs).list[1].a`,
	} {
		assert.Equal(t, "true", pithtest.EvalOK(t, rt, "with (x) "+src).String(), src)
		pithtest.RuleGives(t, src, order, true, protobuf.Enable())
		pithtest.RuleGives(t, src, proto.Message(order), true, protobuf.Enable())
	}
	pithtest.RuleGives(t, `["constructor", "toString"].some(k => labels[k] || k in labels)`, order, false, protobuf.Enable())
	for src, want := range map[string]string{
		`staus === "PAID"`:                "staus",
		`parts.some(p => p.ordrId > 1)`:   `shop.Order has no field "ordrId"; did you mean "orderId"?`,
		`parts[0].reset()`:                `no field "reset"`,
		`parts[0].tags.push("a")`:         "read-only",
		`[labels].some(l => (l.a = "b"))`: "read-only",
		`parts.some(p => (p.age = 1))`:    "read-only",
	} {
		pithtest.RuleFails[any](t, src, order, want, protobuf.Enable())
	}
	rule := pithtest.Must(pith.CompileExpr[*dynamicpb.Message, any](`byId[9]`, protobuf.Enable()))
	assert.Contains(t, pithtest.Must(rule.Explain(t.Context(), order)).String(), "shop.Order { orderId: 0")
	pithtest.RuleFails[any](t, `a`, new(dynamicpb.Message), "no descriptor", protobuf.Enable())
	pithtest.RuleFails[any](t, `a`, (*dynamicpb.Message)(nil), "nil", protobuf.Enable())
	assert.True(t, proto.Equal(order, orderFrom(t, order.Descriptor(), paidOrder)))
}

func TestWritesReachTheMessage(t *testing.T) {
	md := orderDescriptor(t)
	for src, want := range map[string]string{
		`x.order_id = 2n ** 60n; x.status = "PAID"; x.age = 0; x.hash = new Uint8Array([1, 2])`:    `{"orderId": "1152921504606846976", "status": "PAID", "age": 0, "hash": "AQI="}`,
		`x.createTime = new Date(1500); x.ttl = "1m"; x.coupon = ""`:                               `{"createTime": "1970-01-01T00:00:01.5Z", "ttl": "60s", "coupon": ""}`,
		`x.iban = "a"; x.cardNumber = "b"; x.age = 1; x.age = null; x.ttl = 1; delete x.ttl`:       `{"cardNumber": "b"}`,
		`x.tags.push("b", "c"); x.tags.unshift("a"); x.tags.pop(); x.tags.reverse()`:               `{"tags": ["b", "a"]}`,
		`x.labels.a = "1"; x.labels.b = "2"; delete x.labels.a; x.byId[5] = {}; x.byId[5].age = 1`: `{"labels": {"b": "2"}, "byId": {"5": {"age": 1}}}`,
		`x.attrs = {a: [1, null]}; x.attrs.a.push({b: "c"}); x.attrs.d = null`:                     `{"attrs": {"a": [1, null, {"b": "c"}], "d": null}}`,
		`x.parts = [{age: 2}, {age: 1}]; const p = x.parts[1]; x.parts.shift(); p.age = 3`:         `{"parts": [{"age": 3}]}`,
		`x.age = 1; x.parent = x; x.parts.push(x.parent); x.parent.age = 2`:                        `{"age": 1, "parent": {"age": 2}, "parts": [{"age": 1}]}`,
		`(x.parent ??= {}).age = 1; (x.attrs ??= {}).a = 1; (x.attrs.list ??= []).push(2)`:         `{"parent": {"age": 1}, "attrs": {"a": 1, "list": [2]}}`,
	} {
		order := dynamicpb.NewMessage(md)
		pithtest.EvalOK(t, runtimeWith(t, order), src)
		assert.True(t, proto.Equal(orderFrom(t, md, want), order), "%s gave %v", src, order)
	}

	order := orderFrom(t, md, paidOrder)
	rt := runtimeWith(t, order)
	require.NoError(t, rt.Set("view", pith.ReadOnly(order)))
	for src, want := range map[string]string{
		`x.status = "PAYD"`:                        `status: cannot use string "PAYD" as shop.Status: it has no such value; did you mean "PAID"?`,
		`x.staus = "PAID"`:                         `shop.Order has no field "staus"; did you mean "status"?`,
		`x.age = -1`:                               "out of range",
		`x.orderId = null`:                         "cannot use null as int64",
		`x.paidBy = "iban"`:                        "set one of its fields",
		`x.parts = [{iban: "a", cardNumber: "b"}]`: "the oneof paid_by already has iban",
		`x.parts = [{}, {tags: [1]}]`:              "parts[1].tags[0]: cannot use number 1 as string",
		`x.tags = "a"`:                             "as repeated string",
		`x.tags.unshift(1)`:                        "cannot use number 1 as string",
		`x.byId.a = {}`:                            `cannot use "a" as a key of map<sint64, shop.Order>`,
		`x.attrs.a = NaN`:                          "JSON has no such value",
		`x.attrs.a = new Date`:                     "cannot use a Date",
		`x.parent = x.detail`:                      "cannot use a google.protobuf.Any as shop.Order",
		`x.createTime.setTime(0)`:                  "read-only",
		`x.detail.message.fileName = ""`:           "read-only",
		`view.byId[9].age = 1`:                     "read-only",
		`view.attrs.list.length = 0`:               "read-only",
		`const o = {}; o.parent = o; x.parent = o`: "RangeError",
	} {
		require.ErrorContains(t, pithtest.ErrorOf(rt.Eval(src)), want, src)
	}
	assert.True(t, proto.Equal(orderFrom(t, md, paidOrder), order), "a refused write changes nothing")

	order.Clear(md.Fields().ByName("create_time")) // JSON keeps only its milliseconds
	twin := dynamicpb.NewMessage(md)
	require.NoError(t, rt.Set("twin", twin))
	pithtest.EvalOK(t, rt, `x.orderId = 1; Object.assign(twin, JSON.parse(JSON.stringify(x)))`)
	assert.True(t, proto.Equal(order, twin), "%v", twin)
}

func TestWritesObeyTheMemoryLimit(t *testing.T) {
	for _, src := range []string{`x.parts.length = 2e9`, `for (;;) x.tags.push("abc")`, `for (;;) x.parts.push(x)`, `for (let i = 0; ; i++) x.labels[i] = ""`} {
		rt := runtimeWith(t, dynamicpb.NewMessage(orderDescriptor(t)), pith.WithMemoryLimit(2<<20))
		require.ErrorIs(t, pithtest.ErrorOf(rt.Eval(src)), pith.ErrMemoryLimit, src)
	}
}

func TestMessagesThatScriptMadeCountWhileItHoldsThem(t *testing.T) {
	for _, part := range []string{"", ".fields", ".fields[0]", ".fields[0].options"} {
		rt := runtimeWith(t, func(m *typepb.Type) *typepb.Type { return m }, pith.WithMemoryLimit(2<<20))
		pithtest.EvalOK(t, rt, `const kept = [], make = () => x({fields: [{options: Array(500).fill({})}]})`+part)
		pithtest.EvalOK(t, rt, `for (let i = 0; i < 50; i++) make()`)
		require.ErrorIs(t, pithtest.ErrorOf(rt.Eval(`for (let i = 0; i < 200; i++) kept.push(make())`)), pith.ErrMemoryLimit, part)
	}
}

func newType() *typepb.Type {
	return &typepb.Type{
		Name: "T", Syntax: typepb.Syntax_SYNTAX_PROTO3, SourceContext: &sourcecontextpb.SourceContext{FileName: "t.proto"},
		Fields: []*typepb.Field{{Kind: typepb.Field_TYPE_STRING, JsonName: "a", Number: 1}},
	}
}

type request struct {
	*typepb.Type
	Kind    typepb.Field_Kind
	At      *timestamppb.Timestamp
	Limit   *wrapperspb.Int64Value
	Options *descriptorpb.FileOptions
	Attrs   *structpb.Struct
	Others  map[string]proto.Message
}

func (request) FirstOf(fields []*typepb.Field) *typepb.Field { return fields[0] }
func (r request) IsOwn(m proto.Message) bool                 { return m == r.Type }
func (request) Later(at *timestamppb.Timestamp, by *durationpb.Duration) time.Time {
	return at.AsTime().Add(by.AsDuration())
}

func TestGeneratedMessages(t *testing.T) {
	env := request{
		Type: newType(), Kind: typepb.Field_TYPE_BOOL, At: &timestamppb.Timestamp{Seconds: 1}, Options: &descriptorpb.FileOptions{},
		Attrs: pithtest.Must(structpb.NewStruct(map[string]any{"a": 1})), Others: map[string]proto.Message{"ttl": durationpb.New(time.Second)},
	}
	for _, src := range []string{
		`type.syntax === "SYNTAX_PROTO3" && type.source_context.fileName === "t.proto"`,
		`type.fields.some(f => f.kind === "TYPE_STRING" && f.json_name === f.jsonName)`,
		`kind === "TYPE_BOOL" && at.getTime() === 1000 && limit === null && attrs.a === 1 && others.ttl === 1000`,
		`options.optimizeFor === "SPEED" && options.goPackage === null`,
		`isOwn(type) && firstOf(type.fields) === type.fields[0] && firstOf([{number: 5}]).number === 5`,
		`later(at, 500).getTime() === 1500`,
	} {
		pithtest.RuleGives(t, src, env, true, protobuf.Enable())
	}
	pithtest.RuleGives(t, `name === "T" && fields[0].number > 0 && sourceContext?.file_name.endsWith(".proto")`, newType(), true, protobuf.Enable())
	pithtest.RuleGives(t, `a + 1`, env.Attrs, 2, protobuf.Enable())
	pithtest.RuleGives(t, `fields[0].kind`, newType(), typepb.Field_TYPE_STRING, protobuf.Enable())
	pithtest.RuleGives(t, `fields.map(f => f.number)`, newType(), []int{1}, protobuf.Enable())
	assert.Same(t, env.Fields[0], pithtest.Must(pithtest.EvalRule[*typepb.Field](t, `type.fields[0]`, env, protobuf.Enable())))
	assert.Equal(t, map[string]any{"a": 1.0}, pithtest.Must(pithtest.EvalRule[any](t, `attrs`, env, protobuf.Enable())))
	made := pithtest.Must(pithtest.EvalRule[*typepb.Type](t, `({name, fields, syntax: "SYNTAX_PROTO3", sourceContext})`, newType(), protobuf.Enable()))
	assert.True(t, proto.Equal(newType(), made))

	everything := pith.WithMethods(func(reflect.Type, string) bool { return true })
	assert.Equal(t, "undefined", pithtest.EvalOK(t, runtimeWith(t, newType(), everything), `typeof (x.reset ?? x.Reset ?? x.getName)`).String())
	require.ErrorContains(t, pithtest.ErrorOf(runtimeWith(t, env.Options).Eval(`x.optimizeFor = 9`)), "no such value", "the enum is closed")
}

func TestCheckerKnowsDescriptors(t *testing.T) {
	for src, want := range map[string]string{
		`nam === "T"`:                                 `"name"`,
		`fields.some(f => f.jsonNme === "a")`:         `"json_name"`,
		`syntax === "PROTO3"`:                         "SYNTAX_PROTO3",
		`fields.some(f => f.kind === "TYPE_STRNG")`:   "TYPE_STRING",
		`["SYNTAX_PROTO2", "PROTO"].includes(syntax)`: "PROTO",
		`syntax === 1`:                                "syntax",
		`sourceContext.reset()`:                       "reset",
		`getName() === "T"`:                           "getName",
	} {
		var fault *pith.CheckError
		if assert.ErrorAs(t, pithtest.ErrorOf(pith.CompileExpr[*typepb.Type, bool](src, protobuf.Enable())), &fault, src) {
			assert.Contains(t, fault.Message, want, src)
		}
	}
	require.Error(t, pithtest.ErrorOf(pith.CompileExpr[request, bool](`kind === "BOOL"`, protobuf.Enable())))
	require.Error(t, pithtest.ErrorOf(pith.CompileExpr[request, bool](`at > "2026-01-01"`, protobuf.Enable())))
	rule := pithtest.Must(pith.CompileExpr[*typepb.Type, bool](`sourceContext?.fileName === name`, protobuf.Enable()))
	assert.Equal(t, []string{"name", "source_context.file_name"}, rule.Refs())
}

func TestWithTypeWinsForItsMessage(t *testing.T) {
	fileName := pith.WithType(func(c *sourcecontextpb.SourceContext) (string, error) { return c.GetFileName(), nil },
		func(name string) (*sourcecontextpb.SourceContext, error) {
			return &sourcecontextpb.SourceContext{FileName: name}, nil
		})
	pithtest.RuleGives(t, `sourceContext === "t.proto"`, newType(), true, fileName, protobuf.Enable())
	m := newType()
	pithtest.EvalOK(t, runtimeWith(t, m, fileName), `x.sourceContext += "3"`)
	assert.Equal(t, "t.proto3", m.GetSourceContext().GetFileName())
}

func TestRootDoesNotLinkProtobuf(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "../..").Output()
	require.NoError(t, err)
	assert.Contains(t, string(out), "internal/bridge")
	assert.NotContains(t, string(out), "protobuf")
}
