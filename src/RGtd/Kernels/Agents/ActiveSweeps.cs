using System.Runtime.Intrinsics;

namespace RGtd.Kernels;

/// <summary>
/// What a step does over the active features of a state. Every sum has one order and no fused multiply-add, so it has
/// the same bits on every processor.
/// </summary>
internal unsafe interface IActiveSweeps
{
    static abstract double Dot(EncodedState state, int count, double* cells);

    /// <summary>The same for four actions at once.</summary>
    static abstract Vector256<double> DotOfFour(EncodedState state, int count, double* cells);

    static abstract void Add(EncodedState state, int count, double* cells, double share);
}

/// <summary>Marks sweeps over features that are all 1.</summary>
internal readonly struct Ones;

/// <inheritdoc/>
/// <typeparam name="TSize">What unrolls them.</typeparam>
/// <typeparam name="TValues"><see cref="Ones"/>, or else <see cref="double"/>.</typeparam>
internal readonly unsafe struct ActiveSweeps<TSize, TValues> : IActiveSweeps
    where TSize : struct, ISize
    where TValues : struct
{
    private enum Phase
    {
        Dot,
        DotOfFour,
        Add,
    }

    [MethodImpl(AggressiveInlining)]
    public static double Dot(EncodedState state, int count, double* cells)
    {
        // Adding to −0 changes nothing, so the JIT leaves the first addition out.
        var sweep = new Sweep(state, cells) { Number = -0.0, Other = -0.0 };
        TSize.EachFeature(ref sweep, (int)Phase.Dot, count);
        return sweep.Number + sweep.Other;
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> DotOfFour(EncodedState state, int count, double* cells)
    {
        var sweep = new Sweep(state, cells) { Sums = Vector256.Create(-0.0), Others = Vector256.Create(-0.0) };
        TSize.EachFeature(ref sweep, (int)Phase.DotOfFour, count);
        return sweep.Sums + sweep.Others;
    }

    [MethodImpl(AggressiveInlining)]
    public static void Add(EncodedState state, int count, double* cells, double share)
    {
        var sweep = new Sweep(state, cells) { Number = share };
        TSize.EachFeature(ref sweep, (int)Phase.Add, count);
    }

    /// <summary>Two sums take turns, which halves the wait for the last.</summary>
    private struct Sweep(EncodedState state, double* cells) : ISweep
    {
        /// <summary>A sum, or the share to add.</summary>
        public double Number;
        public double Other;
        public Vector256<double> Sums;
        public Vector256<double> Others;

        /// <summary>
        /// Where a place is named only once, the JIT makes it part of the instruction that reads the weight.
        /// </summary>
        [MethodImpl(AggressiveInlining)]
        public void Visit(int phase, nint index, nint count, int part)
        {
            if (phase == (int)Phase.Dot)
            {
                (Number, Other) = (Other, typeof(TValues) == typeof(Ones)
                    ? Number + cells[(uint)state.Places[index]]
                    : Number + (cells[(uint)state.Places[index]] * state.Values[index]));
            }
            else if (phase == (int)Phase.DotOfFour)
            {
                (Sums, Others) = (Others, typeof(TValues) == typeof(Ones)
                    ? Sums + Unsafe.ReadUnaligned<Vector256<double>>(cells + (uint)state.Places[index])
                    : Sums + (Vector256.Load(cells + (uint)state.Places[index]) * state.Values[index]));
            }
            else
            {
                nuint place = (uint)state.Places[index];
                cells[place] = (typeof(TValues) == typeof(Ones) ? Number : Number * state.Values[index]) + cells[place];
            }
        }
    }
}
