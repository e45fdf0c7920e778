using System.Reflection;

namespace RGtd.Kernels;

/// <summary>An <see cref="ISize"/> as an object.</summary>
internal abstract class Unroller
{
    /// <summary>The fallback, which unrolls nothing.</summary>
    public static Unroller Loops { get; } = new Unroller<AnySize>();

    /// <summary>The assembly that its code is in.</summary>
    public abstract Assembly Source { get; }

    public abstract LaneBank CreateBank(KernelPlan plan, int learners);

    public abstract Routine<AgentRound> KernelForAgents(RuleVariant variant, bool hasValues);
}

/// <inheritdoc/>
internal sealed class Unroller<TSize> : Unroller
    where TSize : struct, ISize
{
    public override Assembly Source => typeof(TSize).Assembly;

    public override LaneBank CreateBank(KernelPlan plan, int learners) => plan.Algorithm.Variant.CreateBank<TSize>(plan, learners);

    public override Routine<AgentRound> KernelForAgents(RuleVariant variant, bool hasValues) => hasValues
        ? variant.KernelForAgents<ActiveSweeps<TSize, double>>()
        : variant.KernelForAgents<ActiveSweeps<TSize, Ones>>();
}

/// <summary>The sweeps as loops. They do the same arithmetic in the same order as those of a declared size.</summary>
internal readonly struct AnySize : ISize
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void EachFeature<TSweep>(ref TSweep sweep, int phase, nint count)
        where TSweep : struct, ISweep
    {
        for (nint feature = 0; feature < count; feature++)
        {
            sweep.Visit(phase, feature, count, part: 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void EachVector<TSweep>(ref TSweep sweep, int phase, nint count, int width)
        where TSweep : struct, ISweep
    {
        nint whole = (nint)((nuint)count / (nuint)width);
        int part = (int)count & (width - 1);
        nint vectors = whole + (part > 0 ? 1 : 0);
        for (nint vector = 0; vector < whole; vector++)
        {
            sweep.Visit(phase, vector, vectors, part: 0);
        }

        if (part != 0)
        {
            sweep.Visit(phase, whole, vectors, part);
        }
    }
}
