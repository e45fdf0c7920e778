using System.ComponentModel;
using RGtd.Kernels;

namespace RGtd.CompilerServices;

/// <summary>What a one-step rule expects as the three numbers of a <see cref="Sample{T}"/>.</summary>
internal readonly record struct Channels(StepColumn Reward, StepColumn Discount, StepColumn Weight);

/// <summary>An <see cref="IRule"/> as an object: the bridge to code that is compiled for that rule alone. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class OneStepRule
{
    private readonly Func<RuleSetting, Scalar[]> _terms;

    private protected OneStepRule(StepColumn[] columns, Func<RuleSetting, Scalar[]> terms)
    {
        _terms = terms;
        Columns = columns;

        // A number that the rule does not read may be any.
        Channels = new(columns.ElementAtOrDefault(0), columns.ElementAtOrDefault(1), columns.ElementAtOrDefault(2));
    }

    /// <summary>Whether it only adds and multiplies, and reads the reward, the ratio and both states.</summary>
    public bool IsLinear { get; init; }

    internal StepColumn[] Columns { get; }

    internal Channels Channels { get; }

    internal double Parameter(Algorithm algorithm) => _terms(new(algorithm)).FirstOrDefault().Value;

    /// <summary>Null if the kernel lacks that precision.</summary>
    internal abstract KernelRoutine? Bind(Kernel kernel, KernelShape shape, int vectorBits, Precision precision);

    internal abstract TileKernel BindTiles(int vectorBits, Precision precision);

    internal abstract Direction<Scalar> Direction(in Sample<Scalar> sample);
}

/// <inheritdoc/>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class OneStepRule<TRule>(StepColumn[] columns, Func<RuleSetting, Scalar[]> terms) : OneStepRule(columns, terms)
    where TRule : struct, IRule
{
    internal override KernelRoutine? Bind(Kernel kernel, KernelShape shape, int vectorBits, Precision precision) =>
        precision == Precision.Single ? kernel.BindSingle<TRule>(shape, vectorBits) : kernel.Bind<TRule>(shape, vectorBits);

    internal override TileKernel BindTiles(int vectorBits, Precision precision) =>
        precision == Precision.Single ? TilesIn<float>(vectorBits) : TilesIn<double>(vectorBits);

    internal override Direction<Scalar> Direction(in Sample<Scalar> sample) => TRule.Direction(in sample);

    private static TileKernel TilesIn<TNumber>(int vectorBits)
        where TNumber : unmanaged => vectorBits switch
        {
            512 => Tiles<Simd.Lanes512<TNumber>>(),
            256 => Tiles<Simd.Lanes256<TNumber>>(),
            _ => Tiles<Simd.Lanes128<TNumber>>(),
        };

    private static TileKernel Tiles<T>()
        where T : struct, ILanes<T> => TileKernel.Of<OneStepTile<TRule, T>, T>();
}
