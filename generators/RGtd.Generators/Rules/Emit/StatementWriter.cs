namespace RGtd.Generators.Rules;

/// <summary>
/// Writes nodes one operation to a statement, with operands and result passed by reference. The JIT stops inlining at about 900
/// local variables. An operator on lanes costs it some for each feature of an unrolled sweep, and a statement of this kind none.
/// </summary>
/// <param name="placeOf">The variable that holds a node already; null for a node that is to be computed.</param>
/// <param name="temporaries">Where to keep what is computed.</param>
internal sealed class StatementWriter(SourceWriter code, Func<Node, string?> placeOf, Temporaries temporaries)
{
    private readonly Dictionary<Node, string> _places = [];
    private readonly HashSet<Node> _inTemporaries = [];

    /// <summary>About how many of the JIT's locals a node's statement takes.</summary>
    public static int LocalsOf(Node node) => node.Op switch
    {
        _ when IsByReference(node.Op) || node.Op is Op.Spread or Op.Dot or Op.Features => 0,
        Op.State or Op.StepSize or Op.Setting or Op.Parameter => 1,
        Op.Column or Op.Constant => 3,
        Op.Min or Op.Max => 12,
        _ => 5,
    };

    /// <summary>Computes some nodes, and gives the variables that then hold them.</summary>
    /// <param name="targetOf">The variable that a root is to end in, if any. No other node may be read from there.</param>
    public List<string> Write(IReadOnlyList<Node> roots, Func<Node, string?>? targetOf = null)
    {
        List<Node> nodes = Node.Closure(roots, node => placeOf(node) is not null);
        IEnumerable<Node> operands = nodes.Where(node => placeOf(node) is null).SelectMany(node => node.Operands);
        Dictionary<Node, int> usesLeft = operands.Concat(roots).GroupBy(node => node).ToDictionary(all => all.Key, Enumerable.Count);
        foreach (Node node in nodes)
        {
            string? target = targetOf?.Invoke(node);
            if ((placeOf(node) ?? (node.Op == Op.Spread ? _places[node[0]] : null)) is { } known)
            {
                _places[node] = target is null ? known : Copy(known, target);
                continue;
            }

            // An operand's last use frees its temporary for the result.
            foreach (Node operand in node.Operands.Where(each => --usesLeft[each] == 0 && _inTemporaries.Contains(each)))
            {
                temporaries.Release(_places[operand]);
            }

            _places[node] = target ?? Reserve(node);
            Compute(node);
        }

        return [.. roots.Select(root => _places[root])];
    }

    private static bool IsByReference(Op op) => op is Op.Add or Op.Subtract or Op.Multiply or Op.MultiplyAdd;

    private string Copy(string source, string target)
    {
        code.Line($"{target} = {source};");
        return target;
    }

    private string Reserve(Node node)
    {
        _inTemporaries.Add(node);
        return temporaries.Take();
    }

    private void Compute(Node node)
    {
        string result = _places[node];
        string operands = string.Join(", ", node.Operands.Select(operand => _places[operand]));
        string statement = node.Op switch
        {
            Op.Column => $"step.Read(out {result}, (int)StepColumn.{node.Name})",
            Op.Constant => $"{result} = T.Broadcast({NodeWriter.Literal(node.Value)})",
            _ when IsByReference(node.Op) => $"T.{node.Op}(out {result}, {operands})",
            _ => $"{result} = T.{node.Op}({operands})",
        };
        code.Line($"{statement};");
    }
}
