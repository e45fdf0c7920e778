using System.Runtime.InteropServices;

namespace RGtd.Simulation;

/// <summary>A step of a stream that starts in a target's region, and its edge among that target's.</summary>
internal readonly record struct Visit(long Step, int Edge);

/// <summary>The visits to one region. Only those of the latest stretch of the stream are kept.</summary>
internal sealed class Visits
{
    private readonly List<Visit> _latest = [];
    private long _earlier;

    public long Count => _earlier + _latest.Count;

    /// <summary>The visits after the first so many.</summary>
    public ReadOnlySpan<Visit> From(long visit) => CollectionsMarshal.AsSpan(_latest)[(int)(visit - _earlier)..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Visit visit) => _latest.Add(visit);

    public void Forget()
    {
        _earlier = Count;
        _latest.Clear();
    }
}

/// <summary>One run's stream through a problem with targets. Each step goes to those whose region it starts in.</summary>
internal sealed class SharedWalk(Regions regions, long seed, int run)
{
    private ulong _counter = SplitMix.Key(seed, run);
    private int _state = -1;
    private long _step;

    /// <summary>Those of each target.</summary>
    public Visits[] Visits { get; } = [.. Enumerable.Range(0, regions.Count).Select(_ => new Visits())];

    /// <summary>Walks on up to a step. The visits before are forgotten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(long until)
    {
        Array.ForEach(Visits, visits => visits.Forget());
        for (; _step < until; _step++)
        {
            int edge = regions.Sampler.Step(ref _counter, ref _state).Edge;
            foreach ((int target, int ownEdge) in regions.Having(edge))
            {
                Visits[target].Add(new(_step, ownEdge));
            }
        }
    }
}
