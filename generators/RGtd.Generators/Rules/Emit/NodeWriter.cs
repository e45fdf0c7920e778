using System.Globalization;

namespace RGtd.Generators.Rules;

/// <summary>Writes nodes that are single numbers as local variables, each once. A condition is 1 or 0.</summary>
/// <param name="source">The text for a node that is read and not computed; null for any other.</param>
internal sealed class NodeWriter(SourceWriter code, Func<Node, string?> source)
{
    private readonly HashSet<Node> _known = [];

    public static string NameOf(Node node) => SourceWriter.Text($"x{node.Id}");

    public static string Literal(bool value) => value ? "true" : "false";

    public static string Literal(double value) => value switch
    {
        double.NaN => "double.NaN",
        double.PositiveInfinity => "double.PositiveInfinity",
        double.NegativeInfinity => "double.NegativeInfinity",
        _ => value.ToString("G17", CultureInfo.InvariantCulture) + "d",
    };

    /// <summary>Writes what is missing of a node, and gives its variable.</summary>
    public string Write(Node root)
    {
        List<Node> nodes = Node.Closure([root], node => _known.Contains(node) || source(node) is not null);
        foreach (Node node in nodes.Where(_known.Add))
        {
            string text = source(node) ?? Expression(node, Array.ConvertAll(node.Operands, NameOf));
            code.Line($"double {NameOf(node)} = {text};");
        }

        return NameOf(root);
    }

    private static string Expression(Node node, string[] x) => node.Op switch
    {
        Op.Constant => Literal(node.Value),
        Op.Add => $"{x[0]} + {x[1]}",
        Op.Subtract => $"{x[0]} - {x[1]}",
        Op.Multiply or Op.And => $"{x[0]} * {x[1]}",
        Op.Divide => $"{x[0]} / {x[1]}",
        Op.Remainder => $"{x[0]} % {x[1]}",
        Op.Negate => $"-{x[0]}",
        Op.Less => $"{x[0]} < {x[1]} ? 1 : 0",
        Op.LessOrEqual => $"{x[0]} <= {x[1]} ? 1 : 0",
        Op.Equal => $"{x[0]} == {x[1]} ? 1 : 0",
        Op.Not => $"1 - {x[0]}",
        Op.Or => $"double.Max({x[0]}, {x[1]})",
        Op.Select => $"{x[0]} != 0 ? {x[1]} : {x[2]}",
        _ => $"double.{node.Op}({string.Join(", ", x)})",
    };
}
