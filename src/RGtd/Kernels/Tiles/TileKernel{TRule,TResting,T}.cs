using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace RGtd.Kernels;

/// <summary>
/// The loops around a rule's tile, for any number of features. A tile takes all the steps of a call before the next one
/// starts, so its weights stay in the first-level cache.
/// </summary>
/// <typeparam name="TRule">The rule's tile.</typeparam>
/// <typeparam name="TResting">The tile for the steps at which the weights rest, or the same one if there are none.</typeparam>
/// <typeparam name="T">The lanes.</typeparam>
internal sealed class TileKernel<TRule, TResting, T> : TileKernel
    where TRule : struct, ITileRule<T>
    where TResting : struct, ITile<T>
    where T : struct, ILanes<T>
{
    internal override int TapedNumbers => TRule.TapedNumbers;

    internal override int TapedVectors => TRule.TapedVectors;

    internal override int MostBlocks => TRule.MostBlocks;

    internal override bool CanSkipZeros => TRule.SkipsInDots || TRule.SkipsInUpdate;

    internal override bool CanRest => typeof(TResting) != typeof(TRule);

    [MethodImpl(AggressiveOptimization)]
    internal override void Share(in TileCall call)
    {
        for (nint row = 0; row < call.Steps.Rows; row++)
        {
            var at = new TileStep<T>(in call, row, TRule.TapedNumbers, blockBytes: 0);
            TRule.Share(in at, ref Unsafe.As<byte, T>(ref call.Steps.State));
        }
    }

    internal override void Learn(in TileCall call, int firstBlock, int blocks)
    {
        if (call.Active is null)
        {
            Learn<AllFeatures>(in call, firstBlock, blocks);
        }
        else
        {
            Learn<ActiveOnly>(in call, firstBlock, blocks);
        }
    }

    private static void Learn<TFeatures>(in TileCall call, int firstBlock, int blocks)
        where TFeatures : struct
    {
        switch (blocks)
        {
            case 1:
                Run<TRule, TResting, TFeatures>(in call, firstBlock, blocks);
                break;
            case 2:
                Run<Beside<TRule, TRule, T>, Beside<TResting, TResting, T>, TFeatures>(in call, firstBlock, blocks);
                break;
            default:
                LearnWithMore<Beside<TRule, TRule, T>, Beside<TResting, TResting, T>, TFeatures>(in call, firstBlock, blocks);
                break;
        }
    }

    private static void LearnWithMore<TTwo, TTwoAtRest, TFeatures>(in TileCall call, int firstBlock, int blocks)
        where TTwo : struct, ITile<T>
        where TTwoAtRest : struct, ITile<T>
        where TFeatures : struct
    {
        if (blocks == 3)
        {
            Run<Beside<TRule, TTwo, T>, Beside<TResting, TTwoAtRest, T>, TFeatures>(in call, firstBlock, blocks);
        }
        else
        {
            Run<Beside<TRule, Beside<TRule, TTwo, T>, T>, Beside<TResting, Beside<TResting, TTwoAtRest, T>, T>, TFeatures>(
                in call, firstBlock, blocks);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Run<TTile, TTileAtRest, TFeatures>(in TileCall call, int firstBlock, int blocks)
        where TTile : struct, ITile<T>
        where TTileAtRest : struct, ITile<T>
        where TFeatures : struct
    {
        var place = new Place(Row: 0, Due: call.Recording.FirstRow);
        while (place.Row < call.Steps.Rows)
        {
            if (typeof(TResting) != typeof(TRule) && call.Rests[(int)place.Row])
            {
                place = RunStretch<TTileAtRest, TFeatures>(in call, firstBlock, blocks, place, isAtRest: true);
            }
            else
            {
                place = RunStretch<TTile, TFeatures>(in call, firstBlock, blocks, place, isAtRest: false);
            }
        }
    }

    /// <summary>Goes on for as long as the weights rest, or for as long as they move.</summary>
    /// <remarks>The JIT's budget for inlining grows with a method's own size, so the whole step is spelled out here.</remarks>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static Place RunStretch<TTile, TFeatures>(in TileCall call, int firstBlock, int blocks, Place start, bool isAtRest)
        where TTile : struct, ITile<T>
        where TFeatures : struct
    {
        nint blockBytes = (TRule.Header + (TRule.Stride * call.Steps.Count)) * Unsafe.SizeOf<T>();
        ref T state = ref Unsafe.As<byte, T>(ref Unsafe.Add(ref call.Steps.State, firstBlock * blockBytes));
        nint row = start.Row;
        nint due = start.Due;
        do
        {
            var at = new TileStep<T>(in call, row, TRule.TapedNumbers, blockBytes);
            ref byte stepSizes = ref T.Element(ref call.Steps.StepSizes, row * call.Steps.StepSizeStride);
            ref T stepSize = ref Unsafe.Add(ref Unsafe.As<byte, T>(ref stepSizes), firstBlock);
            ReadOnlySpan<int> active = typeof(TFeatures) == typeof(ActiveOnly) ? call.Active!.Of(row) : default;

            TTile tile = default;
            for (int sweep = 0; sweep < TTile.DotSweeps; sweep++)
            {
                tile.StartDots(sweep, in at, ref state, ref stepSize);
                TakeDots<TTile, TFeatures>(ref tile, sweep, ref at, ref Unsafe.Add(ref state, TRule.Header), active);
            }

            tile.StartUpdate(in at, ref state, ref stepSize);
            Update<TTile, TFeatures>(ref tile, ref at, ref Unsafe.Add(ref state, TRule.Header), active);
            if (row == due)
            {
                due += call.Recording.Every;
                call.Recording.Measure<T>(firstBlock, blocks, isAtRest);
            }

            row++;
        }
        while (row < call.Steps.Rows && (typeof(TResting) == typeof(TRule) || call.Rests[(int)row] == isAtRest));
        return new(row, due);
    }

    [MethodImpl(AggressiveInlining)]
    private static void TakeDots<TTile, TFeatures>(ref TTile tile, int sweep, ref TileStep<T> at, ref T cell, ReadOnlySpan<int> active)
        where TTile : struct, ITile<T>
    {
        if (typeof(TFeatures) == typeof(ActiveOnly) && TRule.SkipsInDots)
        {
            foreach (int feature in active)
            {
                at.MoveTo(feature, TRule.TapedVectors > 0);
                tile.TakeDots(sweep, in at, ref Unsafe.Add(ref cell, TRule.Stride * feature));
            }

            return;
        }

        for (nint feature = 0; feature < at.Count; feature++, cell = ref Unsafe.Add(ref cell, TRule.Stride))
        {
            at.MoveTo(feature, TRule.TapedVectors > 0);
            tile.TakeDots(sweep, in at, ref cell);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Update<TTile, TFeatures>(ref TTile tile, ref TileStep<T> at, ref T cell, ReadOnlySpan<int> active)
        where TTile : struct, ITile<T>
    {
        if (typeof(TFeatures) == typeof(ActiveOnly) && TRule.SkipsInUpdate)
        {
            foreach (int feature in active)
            {
                at.MoveTo(feature, TRule.TapedVectors > 0);
                tile.Update(in at, ref Unsafe.Add(ref cell, TRule.Stride * feature));
            }

            return;
        }

        for (nint feature = 0; feature < at.Count; feature++, cell = ref Unsafe.Add(ref cell, TRule.Stride))
        {
            at.MoveTo(feature, TRule.TapedVectors > 0);
            tile.Update(in at, ref cell);
        }
    }

    /// <param name="Row">The next step.</param>
    /// <param name="Due">The next one that is followed by a measurement.</param>
    private readonly record struct Place(nint Row, nint Due);

    private struct AllFeatures;

    private struct ActiveOnly;
}
