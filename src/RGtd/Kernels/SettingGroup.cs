namespace RGtd.Kernels;

/// <summary>The members of a <see cref="LearnerSet"/> that can share a <see cref="LaneBank"/> and a basis.</summary>
internal sealed class SettingGroup
{
    private readonly LaneStepSizes _stepSizes;
    private readonly BatchEncoder? _encoder;
    private readonly int _featureCount;

    public SettingGroup(int[] members, IReadOnlyList<LearnerState> states, LearnerOptions options)
    {
        LearnerState first = states[members[0]];
        Members = members;
        var request = new KernelRequest(first.Setting.Algorithm, first.FeatureCount, KernelShape.SharedStream, options);
        Bank = KernelPlanner.Plan(request).CreateBank(members.Length);
        _encoder = first.Basis is null ? null : new(first.Basis, BatchReader.Capacity);
        StepSize[] schedules = [.. members.Select(member => states[member].Setting.StepSize)];
        _stepSizes = new(schedules, Bank.Blocks * Bank.Width, BatchReader.Capacity, Bank.Precision);
        _featureCount = first.FeatureCount;
        for (int lane = 0; lane < members.Length; lane++)
        {
            LearnerState state = states[members[lane]];
            Bank.Load(lane, state.Setting.Algorithm, state.Unscaled());
        }
    }

    /// <summary>For each lane, its index in the set.</summary>
    public int[] Members { get; }

    public LaneBank Bank { get; }

    /// <summary>Learners with equal keys can be in one group.</summary>
    public static object KeyOf(LearnerState state)
    {
        Algorithm algorithm = state.Setting.Algorithm;
        IEnumerable<double> vectors = state.VectorFields.Zip(state.Stored).Where(pair => pair.First.IsShared).SelectMany(pair => pair.Second);
        IEnumerable<double> scalars = state.ScalarFields.Zip(state.Scalars).Where(pair => pair.First.IsShared).Select(pair => pair.Second);
        return (algorithm.Variant, algorithm.Importance, algorithm.TraceDecay, algorithm.Precision, state.Basis, new ParameterValues([.. vectors, .. scalars]));
    }

    public void Run(in StepRows rows, long step)
    {
        StepRows own = _encoder is null ? rows : _encoder.Encode(in rows);
        if (Bank.Precision == Precision.Single)
        {
            own.Narrow(streams: 1, _featureCount);
        }

        _stepSizes.Prepare(step, rows.Count);
        Bank.Run(in own, ref _stepSizes.Row(0), _stepSizes.Stride);
    }

    /// <summary>A lane that has diverged is set to 0, so that later tests of its block stay quick.</summary>
    public void MarkDiverged(bool[] diverged, double limit)
    {
        for (int block = 0; block < Bank.Blocks; block++)
        {
            int end = Bank.Store.IsWithin(block, limit) ? 0 : Math.Min((block + 1) * Bank.Width, Members.Length);
            for (int lane = block * Bank.Width; lane < end; lane++)
            {
                if (Bank.HasDiverged(lane, limit))
                {
                    diverged[Members[lane]] = true;
                    Bank.Store.Clear(lane);
                }
            }
        }
    }
}
