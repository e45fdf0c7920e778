using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>The members of a <see cref="LearnerSet"/> that can share a <see cref="LaneBank"/> and a basis.</summary>
internal sealed class SettingGroup
{
    private readonly StepSize[] _distinctSchedules;
    private readonly int[] _scheduleOfLane;
    private readonly double[] _schedules;
    private readonly AlignedBuffer<double> _stepSizes;
    private readonly BatchEncoder? _encoder;
    private readonly int _lanes;
    private readonly bool _constant;

    public SettingGroup(int[] members, IReadOnlyList<LearnerState> states, LearnerOptions options)
    {
        LearnerState first = states[members[0]];
        Members = members;
        Bank = new(first.Setting.Algorithm, first.FeatureCount, members.Length, KernelShape.SharedStream, options);
        _encoder = first.Basis is null ? null : new(first.Basis, BatchReader.Capacity);
        _lanes = Bank.Blocks * Bank.Width;
        _distinctSchedules = [.. members.Select(m => states[m].Setting.StepSize).Distinct()];
        _scheduleOfLane = [.. members.Select(m => Array.IndexOf(_distinctSchedules, states[m].Setting.StepSize))];
        _constant = _distinctSchedules.All(s => s.IsConstant);
        int rows = _constant ? 1 : BatchReader.Capacity;
        _schedules = new double[_distinctSchedules.Length * rows];
        _stepSizes = new(_lanes * rows);
        FillStepSizes(0, 1);
        for (int lane = 0; lane < members.Length; lane++)
        {
            Bank.Load(lane, states[members[lane]]);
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
        return (algorithm.Variant, algorithm.Importance, algorithm.TraceDecay, state.Basis, new ParameterValues([.. vectors, .. scalars]));
    }

    public void Run(in StepRows rows, long step)
    {
        if (!_constant)
        {
            FillStepSizes(step, rows.Count);
        }

        Bank.Run(_encoder is null ? rows : _encoder.Encode(in rows), _stepSizes.Span, _constant ? 0 : _lanes);
    }

    public void MarkDiverged(bool[] diverged, double limit)
    {
        for (int block = 0; block < Bank.Blocks; block++)
        {
            if (!Bank.IsWithin(block, limit))
            {
                for (int lane = block * Bank.Width; lane < Math.Min((block + 1) * Bank.Width, Members.Length); lane++)
                {
                    diverged[Members[lane]] |= Bank.Retire(lane, limit);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillStepSizes(long step, int rows)
    {
        for (int i = 0; i < _distinctSchedules.Length; i++)
        {
            _distinctSchedules[i].Fill(step, _schedules.AsSpan(i * rows, rows));
        }

        for (int row = 0; row < rows; row++)
        {
            Span<double> lanes = _stepSizes.Span.Slice(row * _lanes, _scheduleOfLane.Length);
            if (_distinctSchedules.Length == 1)
            {
                lanes.Fill(_schedules[row]);
                continue;
            }

            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = _schedules[(_scheduleOfLane[lane] * rows) + row];
            }
        }
    }
}
