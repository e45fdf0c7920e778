using Seven = (long, long, long, long, long, long, long);

namespace RGtd.Kernels;

/// <summary>The loops of a kernel, all of whose parts are marked to be inlined.</summary>
/// <typeparam name="TCall">Its operands.</typeparam>
internal interface IKernel<TCall>
    where TCall : allows ref struct
{
    static abstract void Run(in TCall call);
}

/// <summary>A kernel as the JIT has compiled it.</summary>
internal delegate void Routine<TCall>(in TCall call)
    where TCall : allows ref struct;

/// <summary>
/// The method that every kernel is inlined into. The JIT inlines about 30 times a method's own length of code, and then leaves
/// calls, whatever the callees ask for. An unrolled kernel is thousands of small calls from a short loop. So this method is made
/// long with code that never runs, which the JIT measures, and then drops unread.
/// </summary>
internal static class KernelRoot
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Run<TKernel, TCall>(in TCall call)
        where TKernel : struct, IKernel<TCall>
        where TCall : allows ref struct
    {
        if (typeof(TKernel) == typeof(Ballast))
        {
            // The C# compiler spells each of these out as 49 comparisons, which is about a kilobyte.
            Ballast.AreEqual = Ballast.Left == Ballast.Right;
            Ballast.AreEqual = Ballast.Left == Ballast.Right;
            Ballast.AreEqual = Ballast.Left == Ballast.Right;
            Ballast.AreEqual = Ballast.Left == Ballast.Right;
            Ballast.AreEqual = Ballast.Left == Ballast.Right;
            Ballast.AreEqual = Ballast.Left == Ballast.Right;
        }

        TKernel.Run(in call);
    }

    private struct Ballast
    {
        public static (Seven, Seven, Seven, Seven, Seven, Seven, Seven) Left => default;

        public static (Seven, Seven, Seven, Seven, Seven, Seven, Seven) Right => default;

        public static bool AreEqual { get; set; }
    }
}
