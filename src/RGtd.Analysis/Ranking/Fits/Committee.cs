namespace RGtd.Analysis;

/// <summary>Fits action values on several sets of automatic features.</summary>
internal static class Committee
{
    private const int Stretchings = 2;

    // The share of the work that is in finding the stretch.
    private const double OfStretch = 0.2;

    // Each policy has a matrix of up to 80 MB while it is fitted.
    private const long MostBytesAtOnce = 100 << 20;

    /// <exception cref="ArgumentException">The state says nothing, or is too wide for so many actions.</exception>
    public static ActionValues Fit(DecisionTable table, Candidate[] policies, double discount, long seed, ParallelJobs jobs)
    {
        var space = new StateSpace(table);
        RefuseUnfit(table, space);

        Stretch stretch = Stretch.None(space.Dimensions);
        var random = new SplitMix(SplitMix.Key(seed, stream: 0));
        for (int round = 0; round < Stretchings; round++)
        {
            var rough = new AutomaticFeatures(table, space, stretch.Map, Recipe.Rough, random);
            MatrixView[] Weights(Candidate[] some, int _)
            {
                var values = new DenseActionValues(table, rough, discount, jobs.Cancellation);
                return Array.ConvertAll(values.Solve(some), solution => solution.Weights);
            }

            Candidate[][] groups = InGroups(table.Candidates, table, rough, fewest: 2);
            MatrixView[][] weights = jobs.Map(groups, Weights, OfStretch / Stretchings);
            stretch = stretch.Improved(table, rough, weights.SelectMany(some => some), random);
        }

        (ActionFit[] Fits, int Features) FitAll(Recipe recipe, int member)
        {
            var own = new SplitMix(SplitMix.Key(seed, stream: member + 1));
            var features = new AutomaticFeatures(table, space, stretch.Map, recipe, own);
            var values = new DenseActionValues(table, features, discount, jobs.Cancellation);

            // Any other policy only completes the behavior's returns, and half of the sets will do for that.
            Candidate[] fitted = member % 2 == 1 ? policies : table.Candidates;
            return ([.. InGroups(fitted, table, features, fewest: 1).SelectMany(values.Fit)], features.Count);
        }

        (ActionFit[] Fits, int Features)[] members = jobs.Map(Recipe.Committee, FitAll, 1 - OfStretch);
        ActionFit[] FitsOf(Candidate _, int policy) =>
            [.. members.SelectMany(member => member.Fits.Skip(policy).Take(1))];

        var influences = new double[table.Columns.Length];
        foreach ((int column, double share) in space.ColumnOf.Zip(stretch.Shares))
        {
            influences[column] += share;
        }

        return new([.. policies.Select(FitsOf)], influences, members.Max(member => member.Features)) { Space = space };
    }

    private static void RefuseUnfit(DecisionTable table, StateSpace space)
    {
        if (space.Dimensions == 0)
        {
            string names = string.Join(", ", table.Columns.Select(column => column.Name));
            throw new ArgumentException("No column of the state has values that recur often enough to learn from: "
                + $"{names}. Leave out an id with --ignore, or log more steps.");
        }

        if (space.Dimensions * table.Actions.Length > Recipe.MostPlainWeights)
        {
            throw new ArgumentException(
                Invariant($"The state has {space.Dimensions:N0} numbers and words, and there are ")
                + Invariant($"{table.Actions.Length} actions. Their product passes the limit of ")
                + Invariant($"{Recipe.MostPlainWeights:N0}. Leave out some columns with --ignore."));
        }
    }

    /// <summary>The policies of a group share the sums that do not depend on them.</summary>
    private static Candidate[][] InGroups(
        Candidate[] policies, DecisionTable table, AutomaticFeatures features, int fewest)
    {
        long size = (long)features.Count * table.Actions.Length;
        long most = Math.Max(1, MostBytesAtOnce / (size * size * sizeof(double)));
        int groups = Math.Max(fewest, (int)Math.Ceiling((double)policies.Length / most));
        return [.. policies.Chunk((policies.Length + groups - 1) / groups)];
    }
}
