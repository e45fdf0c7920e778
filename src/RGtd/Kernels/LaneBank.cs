using RGtd.CompilerServices;
using RGtd.Rules;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>Learners of one rule, one per lane, in the layout of <see cref="KernelCall.State"/>.</summary>
internal sealed class LaneBank
{
    public const int HeaderSlots = 2;

    private readonly KernelRoutine _routine;
    private readonly AlignedBuffer<double> _state;
    private readonly int _featureCount;
    private readonly int _blockLength;

    public LaneBank(Rule rule, int featureCount, int learners, KernelShape shape, LearnerOptions options)
    {
        (_routine, Kernel) = KernelRegistry.Select(rule, featureCount, shape, options);
        _featureCount = featureCount;
        Width = Kernel.VectorBits / 64;
        Blocks = (learners + Width - 1) / Width;
        _blockLength = (HeaderSlots + (3 * featureCount)) * Width;
        _state = new(checked((Blocks + (Blocks % 2)) * _blockLength));
    }

    public KernelInfo Kernel { get; }

    public int Width { get; }

    public int Blocks { get; }

    public void Load(int lane, LearnerState state)
    {
        Span<double> slots = Slots(lane);
        slots[0] = state.Setting.Algorithm.KernelParameter;
        slots[Width] = state.Setting.Algorithm.StepRatio;
        for (int vector = 0; vector < state.Stored.Length; vector++)
        {
            for (int i = 0; i < _featureCount; i++)
            {
                slots[Slot(vector, i)] = state.Weight(vector, i);
            }
        }
    }

    /// <summary>Copies out a lane's θ (vector 0), h (1) or w (2).</summary>
    public void Read(int lane, int vector, Span<double> destination)
    {
        Span<double> slots = Slots(lane);
        for (int i = 0; i < _featureCount; i++)
        {
            destination[i] = slots[Slot(vector, i)];
        }
    }

    /// <summary>Whether a lane has a weight past the limit. If so it is zeroed, so that later checks of its block stay quick.</summary>
    public bool Retire(int lane, double limit)
    {
        Span<double> slots = Slots(lane);
        bool within = true;
        for (int slot = HeaderSlots * Width; slot < slots.Length; slot += Width)
        {
            within &= Math.Abs(slots[slot]) <= limit;
        }

        for (int slot = HeaderSlots * Width; !within && slot < slots.Length; slot += Width)
        {
            slots[slot] = 0;
        }

        return !within;
    }

    public bool IsWithin(int block, double limit) => Magnitude.IsAtMost(Block(block)[(HeaderSlots * Width)..], limit);

    public void Run(ref KernelCall call)
    {
        call.State = ref _state.First;
        call.Blocks = Blocks;
        call.FeatureCount = _featureCount;
        _routine(in call);
    }

    private int Slot(int vector, int feature) => (HeaderSlots + (3 * feature) + vector) * Width;

    private Span<double> Block(int block) => _state.Span.Slice(block * _blockLength, _blockLength);

    private Span<double> Slots(int lane) => Block(lane / Width)[(lane % Width)..];
}
