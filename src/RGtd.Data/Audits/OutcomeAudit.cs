namespace RGtd.Data;

/// <summary>
/// Notices a column of a ranking's state that was known only after the decision. As state, it would take away the very
/// effect that is asked about.
/// </summary>
internal sealed class OutcomeAudit
{
    private const int FewestSteps = 100;

    // Two columns with this correlation are one, in other units and perhaps rounded. What is known of a whole episode
    // is less exact, since the last step of one that is cut off has been dropped.
    private const double Same = 0.9995;
    private const double SameTotal = 0.98;
    private const double Alike = 0.9;

    // In standard errors: what is beyond chance, and how far a column must move the answer to matter.
    private const double Proof = 4;
    private const double LeastShift = 0.5;
    private const double MostScore = 2;

    private readonly DecisionTable _table;
    private readonly HashSet<string> _late;
    private readonly (string Name, double[] Values, double Least)[] _outcomes;
    private readonly double[] _ages;

    // For each candidate, π/μ − 1.
    private readonly double[][] _surpluses;

    private OutcomeAudit(Steps steps, DecisionTable table)
    {
        _table = table;
        _late = LateColumns(steps);

        Decision[] rows = table.Rows;
        double[] toGo = Backward((step, later) => rows[step].Reward + later);
        double[] stepsLeft = Backward((_, later) => 1 + later);
        double[] lengths = AtFirstSteps(stepsLeft);
        _ages = Unit(table.Each(table.Steps, step => lengths[step] - stepsLeft[step]));
        double[] returns = Backward((step, later) => rows[step].Reward + (steps.Options.Discount * later));
        _outcomes =
        [
            ("the step's own reward", table.Each(table.Steps, step => rows[step].Reward), Same),
            ("the discounted return", returns, Same),
            ("the reward that is still to come", toGo, Same),
            ("whether the step is the last", table.Each(table.Steps, step => rows[step].Next < 0 ? 1 : 0), Same),
            ("the episode's total reward", AtFirstSteps(toGo), SameTotal),
            ("whether the episode will terminate", Backward((step, later) => rows[step].Next < 0 ? 1 : later), Alike),
            ("the episode's length", lengths, SameTotal),
            ("how many steps the episode has left", stepsLeft, Same),
        ];
        _outcomes = steps.IsBandit ? _outcomes[..1] : _outcomes;
        Array.ForEach(_outcomes, each => Unit(each.Values));

        _surpluses = table.Propensities is { } logged
            ? Array.ConvertAll(table.Candidates, each => table.Surplus(each, logged))
            : _late.Count > 0 ? FittedSurpluses(steps.Options.Cancellation) : [];
    }

    public static Finding? Find(Steps steps, DecisionTable table)
    {
        if (table.Steps.Length < FewestSteps)
        {
            return null;
        }

        var audit = new OutcomeAudit(steps, table);
        var jobs = new ParallelJobs(Environment.ProcessorCount, progress: null, steps.Options.Cancellation);
        var all = jobs.Map(table.State.Axes, (axis, _) => (axis.Column.Name, Sign: audit.SignOn(axis)), share: 0);
        var found = all.Where(each => each.Sign is not null).DistinctBy(each => each.Name).ToArray();
        string signs = string.Concat(found.Select(each => $"The column {TextInput.Quote(each.Name)} {each.Sign}. "));
        return found.Length == 0 ? null : Audits.Doubt(
            code: 136,
            $"{signs}The state must hold only what was known before the decision. To leave out what came afterwards, "
            + $"give --ignore {ShellWord.Of(NameList.Join(found.Select(each => each.Name)))}.",
            otherwise: "all was known beforehand");
    }

    /// <summary>Those that stand after the action, unless their names or the user say that they are state.</summary>
    private static HashSet<string> LateColumns(Steps steps)
    {
        IEnumerable<string> names = steps.Source.Columns.Select(each => each.Name);
        IEnumerable<string> later = names.SkipWhile(name => name != steps.Action!.Name);
        IEnumerable<Series> unexplained = steps.Unexplained.Intersect(steps.States).Except([steps.Time!]);
        return [.. later.Intersect(unexplained.Select(each => each.Name)).Where(name => !ColumnNames.IsKnown(name))];
    }

    /// <summary>The columns that stand before the action must explain it. Unseen actions count as balanced.</summary>
    private double[][] FittedSurpluses(CancellationToken cancellation)
    {
        var early = new StateSpace(_table.State.Columns.Where(column => !_late.Contains(column.Name)));
        var behavior = new Behavior(_table with { State = early }, cancellation);
        double[] SurplusOf(Candidate candidate, double[] unseen) =>
            [.. _table.Surplus(candidate, behavior.Fitted).AsColumn() + unseen.AsColumn()];
        return [.. _table.Candidates.Zip(behavior.Unseen, SurplusOf)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? SignOn(StateAxis axis)
    {
        bool isLate = _late.Contains(axis.Column.Name);
        double[] values = Unit(_table.Each(_table.Steps, axis.ValueAt));

        // The number of steps so far is known beforehand, whatever it tells of the end.
        if (Math.Abs(Loops.Dot(values, _ages)) > Same)
        {
            return null;
        }

        double[] correlations = Array.ConvertAll(_outcomes, each => Math.Abs(Loops.Dot(values, each.Values)));
        foreach (((string name, _, double least), double correlation) in _outcomes.Zip(correlations))
        {
            if (correlation > (isLate ? Alike : least))
            {
                return $"gives away {name}";
            }
        }

        var sums = new double[_table.Actions.Length];
        var counts = new int[sums.Length];
        foreach (int step in _table.Steps)
        {
            sums[_table.Rows[step].Action] += values[step];
            counts[_table.Rows[step].Action]++;
        }

        if (sums.Zip(counts, (sum, count) => sum * sum / count).Sum() > SameTotal)
        {
            return "gives away the row's own action";
        }

        // A column that chance could tie to the rewards as closely moves nothing.
        double tie = correlations.Take(2).Max();
        bool isSuspect = (isLate || _table.Propensities is not null) && tie * Math.Sqrt(_table.Steps.Length) > Proof;
        double imbalance = isSuspect ? Imbalance(axis) : 0;
        return imbalance < Proof || imbalance * tie < LeastShift ? null
            : _table.Propensities is null ? "stands after the action, goes with it, and moves the answer"
            : "goes with the action beyond the logged probabilities, and moves the answer";
    }

    /// <summary>
    /// Weighted by π/μ, what was known before the action keeps its mean. This is how many standard errors it moves,
    /// beyond what a candidate's unseen actions could explain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Imbalance(StateAxis axis)
    {
        double[] shares = _table.DecisionShares;
        double[] scores = axis.Scores();
        double mean = Loops.Dot(shares, scores);
        double size = 0;
        for (int row = 0; row < scores.Length; row++)
        {
            double score = Math.Clamp(scores[row] - mean, -MostScore, MostScore);
            scores[row] = shares[row] * score;
            size = _table.Propensities is null ? 0 : Math.Max(size, Math.Abs(score));
        }

        double Of(double[] surplus)
        {
            (double sum, double error) = _table.Test(surplus, scores);
            return (Math.Abs(sum) - (size * Math.Max(0, -Loops.Dot(shares, surplus)))) / error;
        }

        return _surpluses.Select(Of).Where(double.IsFinite).DefaultIfEmpty().Max();
    }

    /// <summary>Changes the steps' numbers to a mean of 0 and a length of 1, or to 0 if they do not vary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Unit(double[] values)
    {
        double mean = Loops.Sum(values) / _table.Steps.Length;
        double size = Loops.Dot(values, values);
        foreach (int step in _table.Steps)
        {
            values[step] -= mean;
        }

        double spread = Loops.Dot(values, values);
        double scale = spread > 1e-20 * size ? 1 / Math.Sqrt(spread) : 0;
        foreach (int step in _table.Steps)
        {
            values[step] *= scale;
        }

        return values;
    }

    /// <summary>For each step, a number that follows from it and from that of its episode's next step, or 0.</summary>
    private double[] Backward(Func<int, double, double> combine)
    {
        var values = new double[_table.Rows.Length];
        foreach (int step in Enumerable.Reverse(_table.Steps))
        {
            values[step] = combine(step, _table.Follows(step + 1) ? values[step + 1] : 0);
        }

        return values;
    }

    /// <summary>Gives every step the number of its episode's first.</summary>
    private double[] AtFirstSteps(double[] values)
    {
        double[] spread = [.. values];
        Array.ForEach(_table.Steps, step => spread[step] = _table.Follows(step) ? spread[step - 1] : spread[step]);
        return spread;
    }
}
