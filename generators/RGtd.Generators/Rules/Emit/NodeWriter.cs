using System.Globalization;
using RGtd.Generators.Emit;

namespace RGtd.Generators.Rules;

/// <summary>Writes nodes as local variables of a lanes type, each once in a scope.</summary>
/// <param name="code">Where to write.</param>
/// <param name="type">The lanes type.</param>
/// <param name="source">The text for a node that is read and not computed; null for any other.</param>
/// <param name="outer">The scope around this one.</param>
internal sealed class NodeWriter(SourceWriter code, string type, Func<Node, string?> source, NodeWriter? outer = null)
{
    private readonly HashSet<Node> _known = [];

    // The nodes that stand inside their one user's expression, with their texts once those are known.
    private readonly Dictionary<Node, string> _nested = [];

    public static string NameOf(Node node) => SourceWriter.Text($"{(node.IsVector ? "v" : "x")}{node.Id}");

    public static string Literal(bool value) => value ? "true" : "false";

    public static string Literal(double value) => value switch
    {
        double.NaN => "double.NaN",
        double.PositiveInfinity => "double.PositiveInfinity",
        double.NegativeInfinity => "double.NegativeInfinity",
        _ => value.ToString("G17", CultureInfo.InvariantCulture) + "d",
    };

    /// <summary>Says that a node's variable has been written by other means.</summary>
    public void Assume(Node node) => _known.Add(node);

    /// <summary>
    /// Says which nodes will be asked for, so that a value with only one use needs no variable. The JIT does not inline a
    /// method that has over 32 of them.
    /// </summary>
    public NodeWriter Expecting(IEnumerable<Node> roots)
    {
        List<Node> wanted = [.. roots];
        IEnumerable<Node> computed = Node.Closure(wanted, node => source(node) is not null).Where(node => source(node) is null);
        IEnumerable<IGrouping<Node, Node>> uses = computed.SelectMany(node => node.Operands).GroupBy(operand => operand);
        foreach (Node node in uses.Where(use => use.Count() == 1).Select(use => use.Key).Except(wanted))
        {
            _nested[node] = "";
        }

        return this;
    }

    /// <summary>Writes what is missing of a node, and gives its variable.</summary>
    public string Write(Node root)
    {
        foreach (Node node in Node.Closure([root], node => IsKnown(node) || source(node) is not null).Where(node => !IsKnown(node)))
        {
            string text = source(node) ?? Expression(node);
            if (_nested.ContainsKey(node))
            {
                _nested[node] = source(node) is null && IsOperator(node.Op) ? $"({text})" : text;
            }
            else
            {
                code.Line($"{type} {NameOf(node)} = {text};");
            }

            _known.Add(node);
        }

        return NameOf(root);
    }

    private static bool IsOperator(Op op) => op is Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate;

    private bool IsKnown(Node node) => _known.Contains(node) || outer?.IsKnown(node) == true;

    private string Expression(Node node)
    {
        string[] x = Array.ConvertAll(node.Operands, operand => _nested.TryGetValue(operand, out string? text) ? text : NameOf(operand));
        return node.Op switch
        {
            Op.Constant => $"{type}.Broadcast({Literal(node.Value)})",
            Op.Spread => x[0],
            Op.Add => $"{x[0]} + {x[1]}",
            Op.Subtract => $"{x[0]} - {x[1]}",
            Op.Multiply => $"{x[0]} * {x[1]}",
            Op.Divide => $"{x[0]} / {x[1]}",
            Op.Negate => $"-{x[0]}",
            _ => $"{type}.{node.Op}({string.Join(", ", x)})",
        };
    }
}
