namespace RGtd.Analysis;

/// <summary>
/// LSTD-Q with one feature for each state and action. Its solution is that of the states' own equations with the ratio
/// π/μ, where μ is counted in the log, so the sparse sums and equations of <c>solve</c> give it. An action that a state
/// has no step for stands for the mean of the steps there.
/// </summary>
internal sealed class TabularActionValues
{
    private readonly DecisionTable _table;
    private readonly int[] _kindOf;
    private readonly double _discount;

    // The steps by [kind of state][action], and by the kind alone.
    private readonly MatrixView _counts;
    private readonly double[] _totals;

    private TabularActionValues(DecisionTable table, DistinctStates states, double discount)
    {
        _table = table;
        _kindOf = states.KindOf;
        _discount = discount;
        _counts = MatrixView.Zeros(states.Count, table.Actions.Length);
        _totals = new double[states.Count];
        foreach (Choice step in table.Steps)
        {
            _counts[_kindOf[step.State], step.Action]++;
            _totals[_kindOf[step.State]]++;
        }
    }

    public static ActionValues Fit(
        DecisionTable table, DistinctStates states, Candidate[] policies, double discount, ParallelJobs jobs)
    {
        var values = new TabularActionValues(table, states, discount);
        ActionFit[] fits = jobs.Map(policies, (policy, _) => values.Fit(policy, jobs.Cancellation), share: 1);
        double[] Influences(ActionFit fit) =>
            [.. table.Columns.Select((_, column) => values.Explained(column, fit.StateValues))];

        var influences = new double[table.Columns.Length];
        foreach (double[] own in fits.Take(table.Candidates.Length).Select(Influences).Where(own => own.Sum() > 0))
        {
            Loops.AddTo(influences, 1 / own.Sum(), own);
        }

        return new(Array.ConvertAll(fits, fit => (ActionFit[])[fit]), influences, states.Count);
    }

    private ActionFit Fit(Candidate policy, CancellationToken cancellation)
    {
        MatrixView ratios = RatiosOf(policy);
        var sums = new TabularSums(_totals.Length) { Rows = _table.Steps.Length };
        foreach (Choice step in _table.Steps)
        {
            double ratio = ratios[_kindOf[step.State], step.Action];
            var terms = new RowWeights(Count: 1, ratio, ratio * step.Reward, step.Terminates ? 0 : ratio * _discount);
            sums.Add(_kindOf[step.State], step.Terminates ? 0 : _kindOf[step.Next], terms);
        }

        var start = new double[_totals.Length];
        int[] starts = _table.StartStates();
        Array.ForEach(starts, state => start[_kindOf[state]] += 1.0 / starts.Length);

        TabularEquations equations = sums.ToEquations(Importance.All, unseen: [], cancellation);
        Column values = equations.Limit;
        Column adjoint = equations.Adjoint(start.AsColumn());
        float WeightOf(Choice step) =>
            (float)(adjoint[_kindOf[step.State]] * ratios[_kindOf[step.State], step.Action] / _table.Steps.Length);

        // States that never lead to an end have no value without a discount.
        bool isUndefined = equations.Rank < equations.FeatureRank && equations.FreeNorm(start.AsColumn()) > 1e-6;
        double[] stateValues = Array.ConvertAll(_kindOf, kind => isUndefined ? double.NaN : values[kind]);
        return new(stateValues, ErrorsOf(stateValues), Array.ConvertAll(_table.Steps, WeightOf));
    }

    /// <summary>ρ by [kind of state][action]. Where rows of one kind differ in π, it is their mean.</summary>
    private MatrixView RatiosOf(Candidate policy)
    {
        MatrixView ratios = MatrixView.Zeros(_counts.Rows, _counts.Columns);
        foreach (Choice step in _table.Steps)
        {
            Loops.AddTo(ratios.Row(_kindOf[step.State]), 1, policy.Chances.Row(step.State));
        }

        for (int kind = 0; kind < ratios.Rows; kind++)
        {
            double unseen = 0;
            for (int action = 0; action < ratios.Columns; action++)
            {
                unseen += _counts[kind, action] == 0 ? ratios[kind, action] : 0;
            }

            for (int action = 0; action < ratios.Columns; action++)
            {
                double count = _counts[kind, action];
                ratios[kind, action] = count == 0 ? 0 : (ratios[kind, action] / count) + (unseen / _totals[kind]);
            }
        }

        return ratios;
    }

    /// <summary>
    /// Each step against the mean of its state and action, enlarged for its own part in that mean. A step that is alone
    /// there would show no error, so it is set against its state's logged steps, or failing that against all.
    /// </summary>
    private float[] ErrorsOf(double[] stateValues)
    {
        double Return(Choice step) => step.Reward + (step.Terminates ? 0 : _discount * stateValues[step.Next]);
        MatrixView ofPairs = MatrixView.Zeros(_counts.Rows, _counts.Columns);
        var ofKinds = new double[_totals.Length];
        foreach (Choice step in _table.Steps)
        {
            ofPairs[_kindOf[step.State], step.Action] += Return(step);
            ofKinds[_kindOf[step.State]] += Return(step);
        }

        double all = ofKinds.Sum();
        float ErrorOf(Choice step)
        {
            int kind = _kindOf[step.State];
            (double sum, double count) = (ofPairs[kind, step.Action], _counts[kind, step.Action]);
            (sum, count) = count > 1 ? (sum, count) : (ofKinds[kind], _totals[kind]);
            (sum, count) = count > 1 ? (sum, count) : (all, _table.Steps.Length);
            return (float)((Return(step) - (sum / count)) * Math.Sqrt(count / Math.Max(1, count - 1)));
        }

        return Array.ConvertAll(_table.Steps, ErrorOf);
    }

    /// <summary>The sum of squares of the values that lies between the groups of one column.</summary>
    private double Explained(int column, double[] stateValues)
    {
        double mean = _table.Steps.Average(step => stateValues[step.State]);
        return _table.Steps
            .GroupBy(step => _table.States[step.State, column], step => stateValues[step.State] - mean)
            .Sum(group => Math.Pow(group.Sum(), 2) / group.Count());
    }
}
