namespace RGtd.Analysis;

/// <summary>What the policy that made the log does where: its probabilities, and what it never does.</summary>
internal sealed class Behavior
{
    // An action is unseen among rows that would have it this often at its usual rate, and have under 1% of that.
    private const double FewestExpected = 10;
    private const double Never = 0.01;

    // Beside the action that was taken, a row gives examples of up to so many others.
    private const int OtherActions = 3;
    private const int SampleSize = 20_000;
    private const int FewestRowsPerFeature = 40;

    private readonly ActionTree _tree;

    // The log, with the tree's leaf as one more column, and perhaps a logistic model as one more policy.
    private readonly DecisionTable _table;

    // The weight of the steps by [leaf][action], and of all decisions by leaf.
    private readonly MatrixView _counts;
    private readonly double[] _totals;
    private readonly double[] _usualRates;

    public Behavior(DecisionTable table, CancellationToken cancellation)
    {
        // Where all hangs on one step, one whose reward is blank is a decision that has not been seen through.
        Decision[] rows = table.Rows;
        int[] decisions = table.IsOneStep ? DecisionTable.Where(rows, row => row.IsDecision) : table.Steps;
        bool hasBlanks = decisions.Length > table.Steps.Length;
        _tree = new(table, decisions);
        var leaves = new StateColumn("", _tree.LeafOf, new string[_tree.Leaves.Count]);
        Candidate[] guesses = table.Propensities is null ? Logistic(table, decisions) : [];
        var state = new StateSpace([.. table.State.Columns, leaves]);
        _table = table with { State = state, Candidates = [.. table.Candidates, .. guesses] };

        _counts = MatrixView.Zeros(_tree.Leaves.Count, table.Actions.Length);
        _totals = new double[_counts.Rows];
        _usualRates = new double[_counts.Columns];
        foreach (int row in decisions)
        {
            _counts[LeafOf(row), rows[row].Action] += rows[row].IsStep ? rows[row].Weight : 0;
            _totals[LeafOf(row)] += rows[row].Weight;
            _usualRates[rows[row].Action] += rows[row].IsStep ? rows[row].Weight / decisions.Length : 0;
        }

        var chances = new FittedChances(_table, [.. ExamplesOf(decisions)], sharesState: hasBlanks, cancellation);
        bool[] hasGaps = [.. table.Actions.Select((_, action) => chances.Blocks.Any(block => IsNever(block, action)))];

        [MethodImpl(Hot.PerRow)]
        bool IsUnseen(int row, int action) =>
            IsUnseenIn(LeafOf(row), action) || (hasGaps[action] && IsNever(chances.BlockOf(row, action), action));
        Unseen = ByPolicy.Of(table, (row, action) => IsUnseen(row, action) ? 1 : 0).Means;
        Fitted = table.Each(table.Steps, row => ChanceIn(chances.BlockOf(row, rows[row].Action)));

        Example Recorded(int row) => new(row, rows[row].Action, rows[row].IsStep ? 1 : 0, rows[row].Weight);
        FittedChances? recorded =
            !hasBlanks ? null : new(_table, Array.ConvertAll(decisions, Recorded), true, cancellation);
        RewardChances = table.Each(table.Steps, row => recorded?.BlockOf(row, rows[row].Action).Share ?? 1);
    }

    /// <summary>For each step, the fitted chance that its action is taken and has a reward.</summary>
    public double[] Fitted { get; }

    /// <summary>For each step, the fitted chance that its reward is not blank.</summary>
    public double[] RewardChances { get; }

    /// <summary>For each candidate and row, its chance of taking an action that no such row has.</summary>
    public double[][] Unseen { get; }

    /// <summary>Whether some action has under a tenth of an equal share of the steps.</summary>
    public bool HasRareAction => _usualRates.Min() < 0.1 / _usualRates.Length;

    /// <summary>π/μ of each step, by the logged probabilities if there are any.</summary>
    public double[] Ratios(Candidate candidate) => _table.Each(_table.Steps, row =>
    {
        double chance = _table.Propensities is { } logged ? logged[row] * RewardChances[row] : Fitted[row];
        return candidate.At(row)[_table.Rows[row].Action] / chance;
    });

    /// <summary>Such as "push where wear is over 60"; null if no leaf lacks what a candidate does.</summary>
    /// <param name="candidate">The policy.</param>
    /// <param name="visits">How often it is in the state of each row.</param>
    public (string Action, string Place)? MostMissed(Candidate candidate, double[] visits)
    {
        MatrixView wanted = MatrixView.Zeros(_counts.Rows, _counts.Columns);
        for (int row = 0; row < visits.Length; row++)
        {
            Loops.AddTo(wanted.Row(LeafOf(row)), visits[row], candidate.At(row));
        }

        var missed =
            from leaf in Enumerable.Range(0, wanted.Rows)
            from action in Enumerable.Range(0, wanted.Columns)
            where wanted[leaf, action] > 0 && IsUnseenIn(leaf, action)
            orderby wanted[leaf, action] descending
            select (_table.Actions[action], string.Join<Condition>(" and ", Needed(_tree.Leaves[leaf], action)));
        return missed.Cast<(string, string)?>().FirstOrDefault();
    }

    /// <summary>
    /// A logistic regression on the axes, which finds a threshold on a sum of columns. A few axes bring their products
    /// too. It has seen every fold, so each action must have several rows for each of its weights.
    /// </summary>
    private static Candidate[] Logistic(DecisionTable table, int[] decisions)
    {
        const int MostRows = 5000;
        const int MostActions = 10;
        const int MostProducts = 150;
        const int FewestRowsPerWeight = 5;
        var random = new SplitMix(0);
        int[] sample = Array.FindAll(decisions, _ => random.Next(decisions.Length) < MostRows);
        int actions = table.Actions.Length;
        int axes = table.State.Axes.Length;
        int rarest = Enumerable.Range(0, actions).Min(action => sample.Count(row => table.Rows[row].Action == action));
        int mostWeights = rarest / FewestRowsPerWeight;
        if (actions > MostActions || axes == 0 || axes >= mostWeights)
        {
            return [];
        }

        int[] numbers = [.. Enumerable.Range(0, axes).Where(axis => table.State.Axes[axis].Label is null)];
        var pairs = (from one in numbers from other in numbers where one <= other select (one, other)).ToArray();
        pairs = pairs.Length * actions <= MostProducts && axes + pairs.Length < mostWeights ? pairs : [];

        [MethodImpl(Hot.PerRow)]
        double[] InputsOf(int row)
        {
            var inputs = new double[axes + pairs.Length];
            for (int place = 0; place < inputs.Length; place++)
            {
                inputs[place] = place < axes
                    ? table.State.Axes[place].ScoreAt(row)
                    : inputs[pairs[place - axes].one] * inputs[pairs[place - axes].other];
            }

            return inputs;
        }

        LogisticModel.Example ExampleOf(int row) => new(InputsOf(row), table.Rows[row].Action);
        var model = new LogisticModel(Array.ConvertAll(sample, ExampleOf), actions, start: null);
        MatrixView chances = MatrixView.Zeros(table.Rows.Length, actions);
        for (int row = 0; row < chances.Rows; row++)
        {
            model.Probabilities(InputsOf(row), chances.Row(row));
        }

        return [new("", chances, [.. Enumerable.Range(0, chances.Rows)])];
    }

    /// <summary>A row that was not among the examples may have done what none of its block did.</summary>
    private static double ChanceIn(FittedChances.Tally block) => block.Hits > 0 ? block.Share : 1 / (1 + block.Trials);

    [MethodImpl(Hot.PerRow)]
    private int LeafOf(int row) => (int)_tree.LeafOf[row];

    [MethodImpl(Hot.PerRow)]
    private bool IsUnseenIn(int leaf, int action) => IsNever(new(_counts[leaf, action], _totals[leaf]), action);

    [MethodImpl(Hot.PerRow)]
    private bool IsNever(FittedChances.Tally seen, int action)
    {
        double expected = _usualRates[action] * seen.Trials;
        return expected >= FewestExpected && seen.Hits < Never * expected;
    }

    /// <summary>Leaves out each condition without which the action is still as rare.</summary>
    private Condition[] Needed(Condition[] conditions, int action)
    {
        int[] taking = Array.FindAll(_table.Steps, row => _table.Rows[row].Action == action);
        int Count(Condition[] region) => taking.Count(row => region.All(condition => condition.IsMetBy(row)));
        int within = Count(conditions);
        Condition[] needed = conditions;
        foreach (Condition condition in conditions)
        {
            Condition[] others = [.. needed.Except([condition])];
            needed = Count(others) == within ? others : needed;
        }

        return needed;
    }

    /// <summary>For some actions in each of some rows, whether it was taken. A few others stand for all.</summary>
    private IEnumerable<Example> ExamplesOf(int[] decisions)
    {
        var random = new SplitMix(0);
        int others = _table.Actions.Length - 1;
        int shown = Math.Min(others, OtherActions);
        long wanted = Math.Max(SampleSize, (long)FewestRowsPerFeature * _table.State.Count * _table.Actions.Length);
        bool IsDrawn(int row) => random.Next(decisions.Length) < wanted && _table.Rows[row].Weight > 0;
        foreach (int row in decisions.Where(IsDrawn))
        {
            Decision decision = _table.Rows[row];
            yield return new(row, decision.Action, decision.IsStep ? 1 : 0, decision.Weight);

            int first = random.Next(Math.Max(1, others));
            for (int other = first; other < first + shown; other++)
            {
                int action = (decision.Action + 1 + (other % others)) % _table.Actions.Length;
                yield return new(row, action, Target: 0, decision.Weight * others / shown);
            }
        }
    }
}
