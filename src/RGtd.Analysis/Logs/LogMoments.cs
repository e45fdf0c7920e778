namespace RGtd.Analysis;

/// <summary>The moments of a whole log and of its groups, and the closed forms that they give.</summary>
internal sealed class LogMoments(IReadOnlyList<GroupSums> groups, GroupSums total, CancellationToken cancellation)
{
    private readonly Dictionary<Importance, ClosedForm> _forms = [];

    public IReadOnlyList<GroupSums> Groups => groups;

    public GroupSums Total => total;

    public ClosedForm ClosedForm(Importance importance)
    {
        if (!_forms.TryGetValue(importance, out ClosedForm? form))
        {
            form = Solve(importance);
            _forms.Add(importance, form);
        }

        return form;
    }

    /// <summary>The equations alone, by the quickest way.</summary>
    public Equations Equations(Importance importance) => total is TabularSums { Reward.Length: > Algebra.LargestSmall } sums
        ? sums.ToEquations(importance, cancellation)
        : new Spectrum(total.Means, importance);

    /// <summary>
    /// A one-hot state whose rows all have a ratio of 0 has no equation. R-GTD would give it whatever value makes all the
    /// others smallest, which can halve them. This makes it count as never visited instead, so that its value is 0.
    /// </summary>
    /// <returns>Whether there was such a state. Closed forms taken before then keep the old weights.</returns>
    public bool ForgetStatesWithoutEquation()
    {
        if (total is not TabularSums sums)
        {
            return false;
        }

        double[] visits = sums.Own(Importance.Next);
        double[] ratios = sums.Own(Importance.All);
        int[] states = [.. Enumerable.Range(0, visits.Length).Where(state => visits[state] > 0 && ratios[state] == 0)];
        if (states.Length == 0)
        {
            return false;
        }

        foreach (TabularSums group in groups.Append(total).Cast<TabularSums>())
        {
            group.Forget(states);
        }

        _forms.Clear();
        return true;
    }

    private ClosedForm Solve(Importance importance)
    {
        if (total is TabularSums { Reward.Length: > Limits.LogFeatures } sums)
        {
            return new(sums.ToEquations(importance, cancellation), moments: null);
        }

        // This LSTD is the exact value of the chain that the log estimates. It may be noisy, but never by dividing by noise.
        bool isValueOfAChain = total is TabularSums && importance == Importance.All;
        var spectrum = new Spectrum(total.Means, importance);
        return new(spectrum, isValueOfAChain ? null : new SamplingNoise(spectrum, groups, importance));
    }
}
