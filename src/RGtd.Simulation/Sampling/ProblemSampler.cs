using System.Runtime.CompilerServices;
using RGtd.Simd;

namespace RGtd.Simulation;

/// <summary>The tables from which a finite problem's transitions are drawn. All runs and threads share them.</summary>
internal sealed class ProblemSampler
{
    // A row of features is padded to whole groups of four, which is what the transposition reads.
    private readonly int _stride;

    public ProblemSampler(FiniteProblem problem, Sampling sampling)
    {
        (Problem, IsIid, _stride) = (problem, Guard.Defined(sampling) == Sampling.Iid, (problem.FeatureCount + 3) & ~3);
        Features = new(problem.StateCount * _stride);
        for (int state = 0; state < problem.StateCount; state++)
        {
            problem.Features(state).CopyTo(Features.Span[(state * _stride)..]);
        }

        // Trajectories have one distribution for each state, and a last one for the start of an episode.
        List<int>[] groups = [.. Enumerable.Range(0, IsIid ? 1 : problem.StateCount).Select(_ => new List<int>())];
        for (int edge = 0; edge < problem.Edges.Length; edge++)
        {
            if (Weight(problem.Edges[edge]) > 0)
            {
                groups[IsIid ? 0 : problem.Edges[edge].State].Add(edge);
            }
        }

        ImmutableArray<double> start = problem.Start.IsEmpty ? problem.Distribution : problem.Start;
        int[] edges = [.. groups.SelectMany(group => group)], first = [.. Enumerable.Range(0, IsIid ? 0 : start.Length).Where(s => start[s] > 0 && !problem.Terminal[s])];
        List<int> bounds = [0];
        Array.ForEach(groups, group => bounds.Add(bounds[^1] + group.Count));
        Table = new([.. bounds, edges.Length + first.Length], i => i < edges.Length
            ? Outcome(edges[i])
            : (new() { Rows = new(0, first[i - edges.Length] * _stride) }, start[first[i - edges.Length]]));
    }

    public FiniteProblem Problem { get; }

    public bool IsIid { get; }

    public AliasTable Table { get; }

    public AlignedBuffer<double> Features { get; }

    /// <summary>Takes the next step of a run.</summary>
    /// <param name="counter">The run's place in its random stream.</param>
    /// <param name="state">Where a trajectory stands, or −1 before an episode.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Move Step(ref ulong counter, ref int state)
    {
        if (!IsIid && state < 0)
        {
            state = Table.Draw(Problem.StateCount, SplitMix.Hash(counter += SplitMix.Increment)).Rows.To / _stride;
        }

        ref readonly Move move = ref Table.Draw(IsIid ? 0 : state, SplitMix.Hash(counter += SplitMix.Increment));
        int next = move.Rows.To / _stride;
        state = Problem.Terminal[next] ? -1 : next;
        return ref move;
    }

    private double Weight(in Edge edge) => edge.Probability * Problem.Behavior[edge.State][edge.Action] * (IsIid ? Problem.Distribution[edge.State] : 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Move, double) Outcome(int index)
    {
        ref readonly Edge edge = ref Problem.Edges[index];
        double ratio = Problem.Target[edge.State][edge.Action] / Problem.Behavior[edge.State][edge.Action];
        return (new() { Reward = ratio * edge.Reward, Ratio = ratio, Rows = new(edge.State * _stride, edge.Next * _stride), Edge = index }, Weight(edge));
    }
}
