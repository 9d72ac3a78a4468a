// A little of each part of a JavaScript engine, for Duktape to run under the checker.
function Shape(sides) { this.sides = sides; }
Shape.prototype = { get name() { return this.sides + "-gon"; } };
var shapes = [];
for (var i = 3; i < 60; i++)
  shapes.push(new Shape(i * 7 % 59));
shapes.sort(function (a, b) { return a.sides - b.sides; });
var names = shapes.map(function (shape) { return shape.name; }).join(", ");
print(names.replace(/(\d+)-gon/g, function (all, sides) { return (+sides).toString(2); }));
print(JSON.stringify(JSON.parse('{"a": [1, 2.5e3, {"b": null}], "c": "\\u00e9"}'), null, 1));
print(CBOR.decode(CBOR.encode(shapes)).length + " " + new Date(0).toISOString());
print(new DataView(new Uint8Array([1, 2, 3, 4]).buffer).getUint16(1));
print(new Proxy({}, { get: function (target, key) { return key; } }).anything);
print(eval("(function (x) { return function (y) { return x + y; }; })").bind(null, 1)()(2));
var thread = new Duktape.Thread(function (x) { for (;;) x = Duktape.Thread.yield(x * 2); });
print(Duktape.Thread.resume(thread, 2) + Duktape.Thread.resume(thread, 3));
try {
  null.member;
} catch (error) {
  print(error.stack);
} finally {
  var cycle = {};
  cycle.self = cycle;
  Duktape.fin(cycle, function () { print("finalized"); });
  cycle = null;
  Duktape.gc();
}
