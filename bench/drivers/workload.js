// Allocation, closures, sorting, regular expressions, JSON and exceptions.
function tree(depth) {
  return depth ? { left: tree(depth - 1), right: tree(depth - 1) } : null;
}

function size(node) {
  return node ? 1 + size(node.left) + size(node.right) : 0;
}

function generator(seed) {
  return function () { return (seed = (seed * 75 + 74) % 65537); };
}

var next = generator(1);
for (var round = 0; round < 10; round++) {
  var words = [];
  for (var i = 0; i < 2000; i++)
    words.push(next().toString(36));
  var text = words.sort().join(" ").replace(/[aeiou]+/g, function (vowels) {
    return vowels.toUpperCase();
  });
  try {
    throw new RangeError(text.slice(5000, 5030));
  } catch (error) {
    print(size(JSON.parse(JSON.stringify(tree(12)))) + " " + error);
  }
}
