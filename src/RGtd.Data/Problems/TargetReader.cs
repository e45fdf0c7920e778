namespace RGtd.Data;

/// <summary>Turns the keys of one target into its definition, by the states and actions of its problem's model.</summary>
internal sealed class TargetReader
{
    private readonly ProblemJson _json;
    private readonly ProblemModel _model;
    private readonly ProblemOptions _options;
    private readonly HashSet<int> _terminal;
    private readonly TableMatcher _matcher;

    public TargetReader(ProblemJson json, ProblemModel model, ProblemOptions options)
    {
        _json = json;
        _model = model;
        _options = options;
        _terminal = json.TerminalStates(model.States);
        _matcher = new(model, _terminal);
    }

    /// <summary>Its own rewards, if it has any.</summary>
    public Func<Edge, double>? Reward { get; private set; }

    /// <summary>Reads the rewards, which have a say in what states are terminal for the whole problem.</summary>
    public void ReadRewards()
    {
        NumberArray? given = _json.Table("rewards", _matcher.Request);
        Reward = given is null ? null : RewardsIn(given).Of;
    }

    /// <summary>Reads the rest, once those states are known.</summary>
    public TargetDefinition Define() => new()
    {
        Name = _json.Name,
        Target = Policy(),
        Reward = Reward,
        Terminal = _terminal,
        Discount = _options.Discount ?? _json.Number("gamma"),
    };

    private double[][]? Policy()
    {
        if (_json.Has("target") && _options.TargetPolicy is not null)
        {
            throw _json.Error("it has a policy of its own, so --target-policy does not apply.");
        }

        if (_json.Is("target", "uniform"))
        {
            return Uniform();
        }

        return _matcher.Deterministic(_json.Choices("target"))
            ?? (_json.Table("target", _matcher.Request) is { } table ? _matcher.Policy(table) : null);
    }

    private double[][] Uniform()
    {
        double[][] taken = [.. Enumerable.Range(0, _model.StateCount).Select(_ => new double[_model.Actions.Count])];
        foreach (Edge edge in _model.Edges.Where(edge => Probabilities.Clean(edge.Probability) > 0))
        {
            taken[edge.State][edge.Action] = 1;
        }

        static double[] Shared(double[] row) => Array.ConvertAll(row, each => each / Math.Max(1, row.Sum()));
        return Array.ConvertAll(taken, Shared);
    }

    private RewardTable RewardsIn(NumberArray given)
    {
        int states = _model.States.Count;
        int actions = _model.Actions.Count;
        bool isOfChain = actions == 1 && states > 1 && given.Shape.SequenceEqual([states, states]);
        if (given.Shape.Length == 3 || isOfChain)
        {
            return ByNextState(given);
        }

        bool isList = given.Shape is [] or [_] or [_, 1] || (given.Shape is [1, _] && states > 1);
        double[][] rows = isList ? [.. _matcher.List(given).Chunk(1)] : _matcher.Policy(given);
        if (rows.Length != _model.StateCount)
        {
            throw RewardTable.WrongShape(given, states, actions);
        }

        NumberArray inOrder = given with { Shape = [rows.Length, rows[0].Length], Values = [.. rows.SelectMany(row => row)] };
        return new(inOrder, _model.StateCount, actions);
    }

    private RewardTable ByNextState(NumberArray given)
    {
        if (_model.HasRedirectedEdges)
        {
            throw _json.Error("its rewards cannot depend on the next state, since transitions that are marked "
                + "terminated do not keep theirs. Give them as [state][action].");
        }

        _matcher.MatchByPlace(given.Source, "rows", _model.States);

        return new(given, _model.StateCount, _model.Actions.Count);
    }
}
