using System.ComponentModel;
using RGtd.Kernels;

namespace RGtd.CompilerServices;

/// <summary>Runs a rule's learners on a shared stream, a few blocks at a time. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TileKernel
{
    private protected TileKernel()
    {
    }

    internal abstract int TapedNumbers { get; }

    internal abstract int TapedVectors { get; }

    internal abstract int MostBlocks { get; }

    internal abstract bool CanSkipZeros { get; }

    internal abstract bool CanRest { get; }

    /// <summary>The kernel of a rule, for one width and precision.</summary>
    public static TileKernel Of<TRule, T>()
        where TRule : struct, ITileRule<T>
        where T : struct, ILanes<T> => new TileKernel<TRule, TRule, T>();

    /// <summary>The same for a rule whose weights rest where every number on the tape is 0. The second tile does such steps.</summary>
    public static TileKernel Of<TRule, TResting, T>()
        where TRule : struct, ITileRule<T>
        where TResting : struct, ITile<T>
        where T : struct, ILanes<T> => new TileKernel<TRule, TResting, T>();

    /// <summary>Fills the tape for the steps of a call.</summary>
    internal abstract void Share(in TileCall call);

    /// <summary>Has one to four consecutive blocks learn from the steps of a call.</summary>
    internal abstract void Learn(in TileCall call, int firstBlock, int blocks);
}
