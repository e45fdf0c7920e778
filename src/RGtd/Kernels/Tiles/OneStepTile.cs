using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace RGtd.Kernels;

/// <summary>
/// A one-step rule as a tile, which can skip zeros and measure between steps. It has the layout and the order of operations of
/// the unrolled kernels, so the two agree to the bit.
/// </summary>
internal struct OneStepTile<TRule, T> : ITileRule<T>
    where TRule : struct, IRule
    where T : struct, ILanes<T>
{
    private Dots<TRule, T> _dots;
    private KernelStep<T> _step;

    public static int Header => BlockLayout.OneStepHeader;

    public static int Stride => 3;

    public static int DotSweeps => 1;

    public static int TapedNumbers => 3;

    public static int TapedVectors => 0;

    public static int MostBlocks => 4;

    public static bool SkipsInDots => true;

    /// <summary>A penalty on a vector reaches every feature.</summary>
    public static bool SkipsInUpdate
    {
        [MethodImpl(AggressiveInlining)]
        get => (TRule.Terms & (RuleTerms.Decay | RuleTerms.AuxiliaryDecay)) == 0;
    }

    [MethodImpl(AggressiveInlining)]
    public static void Share(in TileStep<T> at, ref T state)
    {
        at.WriteNumber(0, at.Column(at.Channels.Reward));
        at.WriteNumber(1, at.Column(at.Channels.Discount));
        at.WriteNumber(2, at.Column(at.Channels.Weight));
    }

    [MethodImpl(AggressiveInlining)]
    public void StartDots(int sweep, in TileStep<T> at, ref T state, ref T stepSize) => _dots = default;

    [MethodImpl(AggressiveInlining)]
    public void TakeDots(int sweep, in TileStep<T> at, ref T cell) =>
        _dots.Add(at.Phi, at.Next, (cell, Unsafe.Add(ref cell, 1), Unsafe.Add(ref cell, 2)));

    [MethodImpl(AggressiveInlining)]
    public void StartUpdate(in TileStep<T> at, ref T state, ref T stepSize) => _step = KernelMath.Step<TRule, T>(
        _dots.Value, _dots.NextValue, _dots.Auxiliary, _dots.Slack,
        at.Number(0), at.Number(1), at.Number(2),
        parameter: state, stepSize, stepRatio: Unsafe.Add(ref state, 1));

    [MethodImpl(AggressiveInlining)]
    public readonly void Update(in TileStep<T> at, ref T cell) => GenericLanes<TRule, T>.Apply(in _step, at.Phi, at.Next, ref cell);
}
