namespace RGtd;

/// <summary>
/// Many settings that learn from one stream, one per vector lane. No member affects another, not even by diverging.
/// Updates allocate nothing. Not thread-safe.
/// </summary>
public sealed class LearnerSet
{
    private readonly SettingGroup[] _groups;
    private readonly (LaneBank Bank, int Lane)[] _places;
    private readonly bool[] _diverged;
    private readonly FeatureBasis?[] _bases;
    private readonly BatchReader _reader;
    private readonly SingleStep _single = new();
    private readonly double _limit;

    /// <summary>Creates one learner for each setting.</summary>
    /// <exception cref="ArgumentException">There is no setting, or an argument is out of range.</exception>
    /// <exception cref="NotSupportedException">The options insist on a specialized kernel, and there is none.</exception>
    public LearnerSet(int featureCount, double discount, IEnumerable<Setting> settings, LearnerOptions? options = null)
        : this([.. settings.Select(setting => LearnerState.Initial(setting, featureCount, discount, options))], options)
    {
    }

    private LearnerSet(LearnerState[] states, LearnerOptions? options)
    {
        options ??= LearnerOptions.Default;
        LearnerState first = states.FirstOrDefault() ?? throw new ArgumentException("A set needs at least one learner.");
        (FeatureCount, Discount, Updates) = (first.FeatureCount, first.Discount, first.Updates);
        if (states.Any(state => (state.FeatureCount, state.Discount, state.Updates) != (FeatureCount, Discount, Updates)))
        {
            throw new ArgumentException("The learners of a set must agree in feature count, discount and number of updates.");
        }

        Settings = [.. states.Select(state => state.Setting)];
        _groups =
        [
            .. Enumerable.Range(0, states.Length)
                .GroupBy(i => SettingGroup.KeyOf(states[i]))
                .Select(members => new SettingGroup([.. members], states, options)),
        ];
        _places = new (LaneBank, int)[states.Length];
        foreach (SettingGroup group in _groups)
        {
            foreach ((int lane, int member) in group.Members.Index())
            {
                _places[member] = (group.Bank, lane);
            }
        }

        _diverged = [.. states.Select(state => state.Diverged)];
        _bases = [.. states.Select(state => state.Basis)];
        _reader = new(states, options);
        _limit = options.DivergenceLimit;
    }

    /// <summary>The settings, in the order given.</summary>
    public ImmutableArray<Setting> Settings { get; }

    /// <summary>The number of features.</summary>
    public int FeatureCount { get; }

    /// <summary>The discount γ.</summary>
    public double Discount { get; }

    /// <summary>The kernel that was chosen for the first member.</summary>
    public KernelInfo Kernel => _groups[0].Bank.Plan.Info;

    /// <summary>The number of transitions that each member has seen.</summary>
    public long Updates { get; private set; }

    /// <summary>Goes on from the snapshots of a set's members. The result equals an unbroken run to the bit.</summary>
    /// <exception cref="ArgumentException">There is no snapshot, or they are not from one stream.</exception>
    public static LearnerSet Resume(IEnumerable<LearnerState> states, LearnerOptions? options = null) => new([.. states], options);

    /// <inheritdoc cref="Learner.Update(ReadOnlySpan{double}, double, ReadOnlySpan{double}, double, bool)"/>
    public void Update(ReadOnlySpan<double> features, double reward, ReadOnlySpan<double> nextFeatures, double ratio = 1, bool terminated = false) =>
        Update(new TransitionBatch(features, new(in reward), nextFeatures, new(in ratio), new(in terminated)));

    /// <inheritdoc cref="Learner.Update(ReadOnlySpan{double}, double, ReadOnlySpan{double}, in StepDetails)"/>
    public void Update(ReadOnlySpan<double> features, double reward, ReadOnlySpan<double> nextFeatures, in StepDetails details) =>
        Update(_single.AsBatch(features, reward, nextFeatures, in details));

    /// <inheritdoc cref="Learner.EndTrajectory"/>
    public void EndTrajectory() => _reader.Continuation = null;

    /// <inheritdoc cref="Learner.Update(TransitionBatch)"/>
    public void Update(TransitionBatch batch)
    {
        _reader.Check(in batch);
        batch.CheckFinite(FeatureCount);
        _reader.CheckGaps(in batch, Updates);

        for (int start = 0; start < batch.Count; start += BatchReader.Capacity)
        {
            StepRows rows = _reader.Read(in batch, start, Updates + start);
            foreach (SettingGroup group in _groups)
            {
                group.Run(in rows, Updates + start);
            }
        }

        foreach (SettingGroup group in _groups)
        {
            group.MarkDiverged(_diverged, _limit);
        }

        Updates += batch.Count;
    }

    /// <summary>Whether a member has diverged.</summary>
    /// <param name="index">Its place in <see cref="Settings"/>.</param>
    public bool HasDiverged(int index) => _diverged[Guard.InRange(index, 0, Settings.Length - 1, "The index")];

    /// <summary>A copy of a member's weights and settings.</summary>
    /// <param name="index">Its place in <see cref="Settings"/>.</param>
    public LearnerState GetState(int index)
    {
        FieldValues fields = HasDiverged(index) ? FieldValues.None : _places[index].Bank.Read(_places[index].Lane);
        return new(Settings[index], FeatureCount, Discount, Updates, fields) { Basis = _bases[index], Continuation = _reader.Continuation };
    }

    internal KernelInfo KernelOf(int index) => _places[index].Bank.Plan.Info;
}
