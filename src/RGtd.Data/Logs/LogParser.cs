using System.Runtime.CompilerServices;
using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Turns the rows of one pass into checked chunks.</summary>
internal sealed class LogParser(RowReader rows, LogLayout layout, RatioReader ratios, int stateCount, string stateRange)
{
    private readonly EpisodeTracker _episodes = new();
    private readonly double[] _lastNext = new double[layout.Features.Length];
    private int _lastNextState;
    private bool _hasMore = true;

    public IEnumerable<Warning> Warnings()
    {
        List<Warning> warnings = [.. _episodes.Warnings()];
        if (ratios.Disagreements > 0)
        {
            warnings.Add(Catalogue.RatioContradictsProbabilities(ratios.Disagreements));
        }

        return [.. warnings, .. rows.Warnings];
    }

    /// <summary>Fills a chunk, and says whether it has any rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Fill(LogChunk chunk)
    {
        int row = 0, q = layout.Features.Length;
        for (; row < chunk.Rewards.Length && (_hasMore = _hasMore && rows.MoveNext()); row++)
        {
            bool truncated = Flag(layout.Truncated);
            bool terminated = chunk.Terminated[row] = Flag(layout.Terminated) && !(truncated && layout.DoneIncludesTruncation);
            ulong? episode = layout.Episode < 0 ? null : rows.Label(layout.Episode) ?? throw rows.Error(layout.Episode, "the value is missing");
            bool continues = q > 0
                ? ReadFeatures(chunk.Features.AsSpan(row * q, q), chunk.NextFeatures.AsSpan(row * q, q), terminated)
                : ReadStates(ref chunk.States[row], ref chunk.NextStates[row], terminated);
            chunk.First[row] = _episodes.Next(episode, terminated, truncated, continues);
            chunk.Slots[row] = _episodes.Slot;
            chunk.Rewards[row] = rows.Finite(layout.Reward);
            chunk.Ratios[row] = ratios.Read();
        }

        return (chunk.Count = row) > 0;
    }

    // A terminal state has no features, so whatever stands for it does not matter.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReadFeatures(Span<double> features, Span<double> next, bool terminated)
    {
        for (int i = 0; i < features.Length; i++)
        {
            features[i] = rows.Finite(layout.Features[i]);
        }

        for (int i = 0; i < next.Length; i++)
        {
            next[i] = terminated ? 0 : rows.Finite(layout.NextFeatures[i]);
        }

        bool continues = features.SequenceEqual(_lastNext);
        next.CopyTo(_lastNext);
        return continues;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReadStates(ref int state, ref int next, bool terminated)
    {
        state = rows.Index(layout.State, stateCount, stateRange);
        bool continues = state == _lastNextState;
        _lastNextState = next = terminated ? state : rows.Index(layout.NextState, stateCount, stateRange);
        return continues;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Flag(int column) => column >= 0 && rows.Flag(column) switch
    {
        0 => false,
        1 => true,
        _ => throw rows.IsNot(column, "a flag: write 0, 1, true or false"),
    };
}
