using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>The members of a <see cref="LearnerSet"/> that share a rule, an importance form and a basis.</summary>
internal sealed class SettingGroup
{
    private readonly Importance _importance;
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
        Bank = new(first.Setting.Algorithm.Rule, first.FeatureCount, members.Length, KernelShape.SharedStream, options);
        _importance = first.Setting.Algorithm.Importance;
        _encoder = first.Basis is null ? null : new(first.Basis, RowTerms.Capacity);
        _lanes = Bank.Blocks * Bank.Width;
        _distinctSchedules = [.. members.Select(m => states[m].Setting.StepSize).Distinct()];
        _scheduleOfLane = [.. members.Select(m => Array.IndexOf(_distinctSchedules, states[m].Setting.StepSize))];
        _constant = _distinctSchedules.All(s => s.IsConstant);
        int rows = _constant ? 1 : RowTerms.Capacity;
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

    public void Run(scoped KernelCall call, in TransitionBatch batch, int start, long step)
    {
        if (!_constant)
        {
            FillStepSizes(step, (int)call.Rows);
        }

        if (_encoder is not null)
        {
            TransitionBatch encoded = _encoder.Encode(in batch, start);
            call.Features = ref MemoryMarshal.GetReference(encoded.Features);
            call.NextFeatures = ref MemoryMarshal.GetReference(encoded.NextFeatures);
        }

        call.Weights = ref RowTerms.Weights(in batch, start, _importance);
        call.StepSizes = ref _stepSizes.First;
        call.StepSizeStride = _constant ? 0 : _lanes;
        Bank.Run(ref call);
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
