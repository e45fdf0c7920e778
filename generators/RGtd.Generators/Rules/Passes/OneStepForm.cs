namespace RGtd.Generators.Rules;

/// <summary>
/// Recognizes a step that the unrolled kernels can take: it has at most θ, h and w, reads them only through φ·θ, φ′·θ,
/// φ·h and φ·w, and moves them by the step size along φ, φ′ and themselves, as <c>Direction</c> describes.
/// </summary>
internal sealed class OneStepForm
{
    /// <summary>The numbers of a step that such a kernel passes on.</summary>
    public const int MostColumns = 3;

    private static readonly string[] OfferedColumns = ["WeightedReward", "WeightedDiscount", "Ratio", "Reward", "Discount"];

    private readonly Graph _graph;
    private bool _fits = true;

    private OneStepForm(Linearizer linear)
    {
        Update update = linear.Result;
        _graph = update.Graph;
        Vectors = update.Vectors.Count;
        Node[] fields = [.. update.Vectors.Select(update.Before)];
        Combination[] values = [.. update.Vectors.Select(linear.Of)];
        Node[] rate = [_graph.StepSize];
        Node[] auxiliaryRate = [_graph.StepSize, _graph.Leaf(Op.Setting, StepInputs.StepRatio)];

        Take("Features", values[0].ShareOf(_graph.Phi), rate);
        Take("NextFeatures", values[0].ShareOf(_graph.NextPhi), rate);
        Take("Decay", Loss(values[0].ShareOf(fields[0])), rate);
        Dots[_graph.Apply(Op.Dot, _graph.Phi, fields[0])] = "Value";
        Dots[_graph.Apply(Op.Dot, _graph.NextPhi, fields[0])] = "NextValue";
        _fits &= values[0].Bases.All(basis => basis == fields[0] || basis.Op == Op.Features);
        for (int vector = 1; vector < Vectors; vector++)
        {
            string name = vector == 1 ? "Auxiliary" : "Slack";
            Take(name, values[vector].ShareOf(_graph.Phi), vector == 1 ? auxiliaryRate : rate);
            Take($"{name}Decay", Loss(values[vector].ShareOf(fields[vector])), auxiliaryRate);
            Dots[_graph.Apply(Op.Dot, _graph.Phi, fields[vector])] = name;
            _fits &= values[vector].Bases.All(basis => basis == fields[vector] || basis == _graph.Phi);
        }

        if (Node.Closure(Shares.Values).Count(node => node.Op == Op.Column) > MostColumns)
        {
            SplitWeightedColumns();
        }

        Terms = SettingTerms.Find(Shares.Values);
        List<Node> nodes = Node.Closure(Shares.Values, node => Dots.ContainsKey(node) || Terms.Contains(node));
        Columns = [.. OfferedColumns.Where(name => nodes.Any(node => node.Is(Op.Column, name)))];
        _fits &= Terms.Count <= 1 && Columns.Count <= MostColumns && !Shares.ContainsKey("SlackDecay") && nodes.All(IsOffered);

        bool IsPlain(Node node) => node.Op is <= Op.Multiply or Op.Negate || Terms.Contains(node);
        bool readsReward = Columns.Contains("WeightedReward") || (Columns.Contains("Reward") && Columns.Contains("Ratio"));
        IsLinear = nodes.All(IsPlain) && readsReward && nodes.Contains(_graph.Apply(Op.Dot, _graph.NextPhi, fields[0]));
    }

    /// <summary>Whether it only adds and multiplies, and reads the reward, the ratio and both states.</summary>
    public bool IsLinear { get; }

    public int Vectors { get; }

    /// <summary>The members of <c>Direction</c> that are not 0.</summary>
    public Dictionary<string, Node> Shares { get; } = [];

    /// <summary>The members of <c>Sample</c> that the dot products arrive in.</summary>
    public Dictionary<Node, string> Dots { get; } = [];

    public List<Node> Terms { get; }

    public List<string> Columns { get; }

    /// <summary>Null if the step has another form.</summary>
    public static OneStepForm? Match(Linearizer linear)
    {
        Update update = linear.Result;
        bool mayFit = update.Scalars.Count == 0 && update.Vectors.Count <= 3 && !update.Vectors.Any(field => field.IsTrace);
        return mayFit && new OneStepForm(linear) is { _fits: true } form ? form : null;
    }

    private bool IsOffered(Node node) => node.Op switch
    {
        Op.Dot => Dots.ContainsKey(node),
        Op.Column => Columns.Contains(node.Name),
        _ => node.Op != Op.StepSize,
    };

    /// <summary>ρ, r and γ are three numbers, and give the other two.</summary>
    private void SplitWeightedColumns()
    {
        const string Prefix = "Weighted";
        Node Column(string name) => _graph.Leaf(Op.Column, name);
        Func<Node, Node> split = Graph.Rewriter((node, operands) => node switch
        {
            { Op: Op.Column } when node.Name.StartsWith(Prefix, StringComparison.Ordinal) =>
                _graph.Multiply(Column("Ratio"), Column(node.Name.Substring(Prefix.Length))),
            _ => operands.Length == 0 ? node : _graph.Apply(node.Op, operands),
        });
        foreach (string name in Shares.Keys.ToList())
        {
            Shares[name] = split(Shares[name]);
        }
    }

    private void Take(string name, Node share, Node[] factors)
    {
        Node? rest = factors.Aggregate<Node, Node?>(share, (left, factor) => left is null ? null : Without(left, factor));
        _fits &= rest is not null;
        if (rest is not null && !rest.Is(0))
        {
            Shares[name] = rest;
        }
    }

    /// <summary>1 less the share that a vector keeps of itself.</summary>
    private Node Loss(Node kept) => kept.Op switch
    {
        Op.Add or Op.Subtract => _graph.Apply(kept.Op == Op.Add ? Op.Subtract : Op.Add, Loss(kept[0]), kept[1]),
        _ => _graph.Apply(Op.Subtract, _graph.One, kept),
    };

    /// <summary>A value divided by one of its factors; null if it does not have that factor.</summary>
    private Node? Without(Node value, Node factor) => value.Op switch
    {
        _ when value == factor => _graph.One,
        _ when value.Is(0) => value,
        Op.Multiply when Without(value[0], factor) is { } left => _graph.Multiply(left, value[1]),
        Op.Multiply when Without(value[1], factor) is { } right => _graph.Multiply(value[0], right),
        Op.Divide when Without(value[0], factor) is { } left => _graph.Apply(Op.Divide, left, value[1]),
        Op.Negate when Without(value[0], factor) is { } inner => _graph.Negate(inner),
        Op.Add or Op.Subtract when (Without(value[0], factor), Without(value[1], factor)) is ({ } left, { } right) =>
            _graph.Apply(value.Op, left, right),
        _ => null,
    };
}
