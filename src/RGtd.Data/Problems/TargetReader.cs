namespace RGtd.Data;

/// <summary>Turns the keys of one target into its definition, by its problem's states and actions.</summary>
internal sealed class TargetReader
{
    private readonly ProblemJson _json;
    private readonly ProblemModel _model;
    private readonly HashSet<int> _terminal;
    private readonly TableMatcher _matcher;

    /// <summary>Reads the rewards, which have a say in what states are terminal for the whole problem.</summary>
    public TargetReader(ProblemJson json, ProblemModel model)
    {
        _json = json;
        _model = model;
        _terminal = json.TerminalStates(model.States);
        _matcher = new(model, _terminal);
        Reward = json.Table("rewards", _matcher.Request) is { } given ? RewardsIn(given) : null;
    }

    /// <summary>Its own rewards, if it has any.</summary>
    public Func<Edge, double>? Reward { get; }

    /// <summary>Reads the rest, once those states are known.</summary>
    public TargetDefinition Define(ProblemOptions options)
    {
        if (_json.Has("target") && options.TargetPolicy is not null)
        {
            throw _json.Error("it has a policy of its own, so --target-policy does not apply.");
        }

        return new()
        {
            Name = _json.Name,
            Target = _json.Is("target", "uniform") ? Uniform() : _matcher.Policy(_json, "target"),
            Reward = Reward,
            Terminal = _terminal,
            Discount = options.Discount ?? _json.Number("gamma"),
        };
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

    private Func<Edge, double> RewardsIn(NumberArray given)
    {
        int states = _model.States.Count;
        int actions = _model.Actions.Count;
        bool isOfChain = actions == 1 && states > 1 && given.Shape.SequenceEqual([states, states]);
        if (given.Shape.Length == 3 || isOfChain)
        {
            _matcher.MatchByPlace(given.Source, "rows", _model.States);
            return _model.RedirectedTo is null
                ? DenseModel.Rewards(given, _model.StateCount, actions)
                : throw _json.Error("its rewards cannot depend on the next state, since transitions that are marked "
                    + "terminated do not keep theirs. Give them as [state][action].");
        }

        bool isList = given.Shape is [] or [_] or [_, 1] || (given.Shape is [1, _] && states > 1);
        double[][] rows = isList ? [.. _matcher.List(given).Chunk(1)] : _matcher.ByAction(given);
        if (rows.Length != _model.StateCount)
        {
            throw DenseModel.WrongRewards(given, states, actions);
        }

        var inOrder = new NumberArray(given.Source, [rows.Length, rows[0].Length], [.. rows.SelectMany(row => row)]);
        return DenseModel.Rewards(inOrder, _model.StateCount, actions);
    }
}
