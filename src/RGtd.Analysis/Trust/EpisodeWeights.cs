namespace RGtd.Analysis;

/// <summary>
/// Follows each episode's product of ratios, and sums what it weights for each time step and group of episodes. An
/// episode that has ended keeps its last product.
/// </summary>
internal sealed class EpisodeWeights(int groups, double discount)
{
    // Later steps are added to this one, and so are normalized by its mean weight.
    private const int LastStep = 1023;

    // Wrong probabilities can make a product grow without bound. Its square must stay finite.
    private const double LargestWeight = 1e140;

    private readonly List<Step> _steps = [];
    private Episode _episode;
    private double _finalWeights;
    private double _finalSquares;

    /// <summary>The number of episodes in each group.</summary>
    public double[] Counts { get; } = new double[groups];

    /// <summary>Each group's sum of discounted returns.</summary>
    public double[] Returns { get; } = new double[groups];

    /// <summary>Each group's sum of the values of its first states.</summary>
    public double[] StartValues { get; } = new double[groups];

    /// <summary>(Σw)²/Σw² of the episodes' whole products.</summary>
    public double EffectiveEpisodes => Effective(_finalWeights, _finalSquares);

    /// <summary>Whether an episode is being followed from its start.</summary>
    public bool IsOpen => _episode.SamplingWeight > 0;

    public void Begin(int group, double samplingWeight, double startValue)
    {
        _episode = new() { Group = group, SamplingWeight = samplingWeight, Weight = samplingWeight, Discount = 1 };
        Counts[group] += samplingWeight;
        StartValues[group] += samplingWeight * startValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double ratio, double reward, double tdError, double nextValue)
    {
        if (!IsOpen)
        {
            return;
        }

        ref Episode episode = ref _episode;
        episode.Weight = Math.Min(LargestWeight, episode.Weight * ratio);
        Step step = StepAt(Math.Min(episode.Length, LastStep));
        if (episode.Length <= LastStep)
        {
            step.Weights[episode.Group] += episode.Weight;
            step.Squares += episode.Weight * episode.Weight;
        }

        step.Rewards[episode.Group] += episode.Discount * episode.Weight * reward;
        step.Errors[episode.Group] += episode.Discount * episode.Weight * tdError;
        Returns[episode.Group] += episode.SamplingWeight * episode.Discount * reward;
        episode.Discount = episode.Discount < 1e-100 ? 0 : episode.Discount * discount;
        episode.NextValue = nextValue;
        episode.Length++;
    }

    /// <summary>Ends the pass, and gives each time step with the ended episodes' weights included.</summary>
    public IReadOnlyList<Step> Finish()
    {
        End();

        var ended = new double[groups];
        double endedSquares = 0;
        foreach (Step step in _steps)
        {
            endedSquares += step.EndedSquares;
            step.Squares += endedSquares;
            for (int group = 0; group < groups; group++)
            {
                ended[group] += step.Ended[group];
                step.Weights[group] += ended[group];
            }
        }

        return _steps;
    }

    private static double Effective(double weights, double squares) => squares > 0 ? weights * weights / squares : 0;

    private Step StepAt(long time)
    {
        if (time == _steps.Count)
        {
            _steps.Add(new(groups));
        }

        return _steps[(int)time];
    }

    /// <summary>Stops following the episode, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void End()
    {
        ref Episode episode = ref _episode;
        _finalWeights += episode.Weight;
        _finalSquares += episode.Weight * episode.Weight;
        if (episode.Length > 0)
        {
            Step last = StepAt(Math.Min(episode.Length - 1, LastStep));
            last.Remainders[episode.Group] += episode.Discount * episode.Weight * episode.NextValue;
        }

        if (episode.Length is > 0 and <= LastStep)
        {
            Step after = StepAt(episode.Length);
            after.Ended[episode.Group] += episode.Weight;
            after.EndedSquares += episode.Weight * episode.Weight;
        }

        episode = default;
    }

    /// <summary>The sums of one time step t, for each group. w is an episode's product of ratios through t.</summary>
    public sealed class Step(int groups)
    {
        /// <summary>Σ w.</summary>
        public double[] Weights { get; } = new double[groups];

        /// <summary>Σ γᵗ·w·r.</summary>
        public double[] Rewards { get; } = new double[groups];

        /// <summary>Σ γᵗ·w·δ.</summary>
        public double[] Errors { get; } = new double[groups];

        /// <summary>Σ γᵗ⁺¹·w·V(s′) over the episodes that are cut off after this step.</summary>
        public double[] Remainders { get; } = new double[groups];

        /// <summary>Σ w over the episodes whose last step was the one before.</summary>
        public double[] Ended { get; } = new double[groups];

        /// <summary>Σ w² over all groups.</summary>
        public double Squares { get; set; }

        public double EndedSquares { get; set; }

        public double EffectiveEpisodes => Effective(Weights.Sum(), Squares);
    }

    private struct Episode
    {
        public int Group;
        public long Length;
        public double SamplingWeight;
        public double Weight;
        public double Discount;
        public double NextValue;
    }
}
