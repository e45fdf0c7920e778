namespace RGtd.Generators.Rules;

/// <summary>What a node computes. An operation on a vector works element by element.</summary>
internal enum Op
{
    Constant,

    /// <summary>A number that each step brings, named as in <c>StepColumn</c>.</summary>
    Column,

    /// <summary>A number that a setting fixes: λ, the step ratio, or a flag of the importance form.</summary>
    Setting,

    Parameter,
    StepSize,

    /// <summary>φ or φ′.</summary>
    Features,

    /// <summary>A field's value before the step.</summary>
    State,

    /// <summary>A vector whose elements all equal a number.</summary>
    Spread,

    Dot,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Min,
    Max,
    Abs,
    Sqrt,
    Exp,
    Log,
    Pow,
    Remainder,
    Floor,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Not,
    Select,

    /// <summary>a · b + c.</summary>
    MultiplyAdd,

    /// <summary>a · b − c.</summary>
    MultiplySubtract,
}

/// <summary>A value in a rule's graph. <see cref="Graph"/> makes each only once, so equal values are one object.</summary>
internal sealed class Node(int id, Op op, bool isVector, Node[] operands, double value, string name)
{
    /// <summary>Its place in the order of creation, in which operands come first.</summary>
    public int Id => id;

    public Op Op => op;

    public bool IsVector => isVector;

    public Node[] Operands => operands;

    /// <summary>Of a constant. A condition is 1 or 0.</summary>
    public double Value => value;

    /// <summary>Of a node without operands.</summary>
    public string Name => name;

    public bool IsConstant => op == Op.Constant;

    public Node this[int operand] => operands[operand];

    /// <summary>The roots and all that they rest on, operands first.</summary>
    /// <param name="stopsAt">Nodes whose operands are not wanted.</param>
    public static List<Node> Closure(IEnumerable<Node> roots, Func<Node, bool>? stopsAt = null)
    {
        HashSet<Node> seen = [];
        var pending = new Stack<Node>(roots);
        while (pending.Count > 0)
        {
            Node node = pending.Pop();
            if (seen.Add(node) && stopsAt?.Invoke(node) != true)
            {
                Array.ForEach(node.Operands, pending.Push);
            }
        }

        return [.. seen.OrderBy(node => node.Id)];
    }

    public bool Is(double constant) => IsConstant && value == constant;

    public bool Is(Op leaf, string leafName) => op == leaf && name == leafName;

    /// <summary>All that sets it apart, with its operands by their ids.</summary>
    public override string ToString()
    {
        string ids = string.Join(",", operands.Select(operand => operand.Id));
        return FormattableString.Invariant($"{op} {name} {value:G17} {ids}");
    }
}
