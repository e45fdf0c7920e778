namespace RGtd.Analysis;

/// <summary>Where a candidate leaves the log most often.</summary>
/// <param name="Share">The share of its discounted steps, in all places, that are unlike any in the log.</param>
/// <param name="Action">The action that it takes there.</param>
/// <param name="Where">The place, in the user's own columns. It is empty for "anywhere".</param>
internal sealed record Departure(double Share, string Action, string Where);

/// <summary>Divides a log's states into regions, and knows which actions the behavior never takes in each.</summary>
internal sealed class Coverage
{
    // In a leaf of the tree, an action is never taken if it has at most this share of at least so many steps.
    private const double Never = 0.002;
    private const int FewestSteps = 50;

    private readonly DecisionTable _table;
    private readonly int[] _regionOf;
    private readonly Func<int, Condition[]> _conditionsOf;
    private readonly bool _isExact;

    // The steps by [region][action].
    private readonly MatrixView _counts;
    private readonly double[] _totals;

    private Coverage(
        DecisionTable table, int[] regionOf, Func<int, Condition[]> conditionsOf, Choice[] counted, bool isExact)
    {
        _table = table;
        _regionOf = regionOf;
        _conditionsOf = conditionsOf;
        _isExact = isExact;
        _counts = MatrixView.Zeros(regionOf.Max() + 1, table.Actions.Length);
        _totals = new double[_counts.Rows];
        foreach (Choice step in counted)
        {
            _counts[regionOf[step.State], step.Action]++;
            _totals[regionOf[step.State]]++;
        }
    }

    /// <summary>Half of the episodes grow a tree and the others count, so it finds no gaps by chance.</summary>
    public static Coverage ByTree(DecisionTable table)
    {
        // Not by odd and even, since an experiment may assign its arms in turn.
        static bool Grows(Choice step) => SplitMix.Hash((ulong)step.Episode) % 2 == 0;
        Condition[][] leaves = ActionTree.Leaves(table, Array.FindAll(table.Steps, Grows));
        var regionOf = new int[table.States.Rows];
        for (int state = 0; state < regionOf.Length; state++)
        {
            while (!AreMet(leaves[regionOf[state]], table.States.Row(state)))
            {
                regionOf[state]++;
            }
        }

        Choice[] counted = Array.FindAll(table.Steps, step => !Grows(step));
        return new(table, regionOf, leaf => leaves[leaf], counted, isExact: false);
    }

    /// <summary>Each distinct state is a region.</summary>
    public static Coverage ByState(DecisionTable table, DistinctStates states)
    {
        Condition[] Values(int kind)
        {
            double[] example = [.. table.States.Row(Array.IndexOf(states.KindOf, kind))];
            return [.. example.Select((value, column) => new Condition(column, Test.Is, value))];
        }

        return new(table, states.KindOf, Values, table.Steps, isExact: true);
    }

    /// <summary>The behavior as a policy: the logged action, or else the shares of the actions in the region.</summary>
    public Candidate Behavior()
    {
        MatrixView chances = MatrixView.Zeros(_table.States.Rows, _table.Actions.Length);
        for (int state = 0; state < chances.Rows; state++)
        {
            int region = _regionOf[state];
            if (_table.Taken[state] >= 0)
            {
                chances[state, _table.Taken[state]] = 1;
            }
            else if (_totals[region] > 0)
            {
                Loops.AddTo(chances.Row(state), 1 / _totals[region], _counts.Row(region));
            }
            else
            {
                chances.Row(state).Fill(1.0 / chances.Columns);
            }
        }

        return new("behavior", chances);
    }

    /// <param name="candidate">The policy.</param>
    /// <param name="visits">The discounted steps of one of its episodes in each state.</param>
    /// <param name="least">A smaller share than this is no departure, and gives null.</param>
    public Departure? Of(Candidate candidate, double[] visits, double least)
    {
        MatrixView strays = MatrixView.Zeros(_counts.Rows, _counts.Columns);
        double horizon = visits.Sum();
        for (int state = 0; state < visits.Length; state++)
        {
            // Of a state that no step leaves, all that would follow is unknown too.
            int region = _regionOf[state];
            double part = _isExact && _totals[region] == 0 ? visits[state] : visits[state] / horizon;
            for (int action = 0; action < strays.Columns; action++)
            {
                bool isNever = IsNever(_counts[region, action], _totals[region]);
                strays[region, action] += isNever ? part * candidate.Chances[state, action] : 0;
            }
        }

        double share = strays.Values.Sum();
        if (!(share >= least))
        {
            return null;
        }

        (int worst, int itsAction) = Math.DivRem(Array.IndexOf(strays.Values, strays.Values.Max()), strays.Columns);
        Condition[] place = Needed(_conditionsOf(worst), itsAction);
        string where = string.Join(" and ", place.Select(condition => condition.InWords(_table.Columns)));
        return new(Math.Min(1, share), _table.Actions[itsAction], where);
    }

    private static bool AreMet(ReadOnlySpan<Condition> conditions, ReadOnlySpan<double> state)
    {
        foreach (Condition condition in conditions)
        {
            if (!condition.IsMetBy(state))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsNever(double count, double total) =>
        _isExact ? count == 0 : total >= FewestSteps && count <= Never * total;

    /// <summary>Leaves out each condition without which the action is still as rare.</summary>
    private Condition[] Needed(Condition[] conditions, int action)
    {
        int Count(Condition[] region) =>
            _table.Steps.Count(step => step.Action == action && AreMet(region, _table.States.Row(step.State)));

        Condition[] needed = conditions;
        int within = Count(needed);
        foreach (Condition condition in conditions)
        {
            Condition[] others = Array.FindAll(needed, other => !ReferenceEquals(other, condition));
            needed = Count(others) == within ? others : needed;
        }

        return needed;
    }
}
