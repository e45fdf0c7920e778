using System.Runtime.CompilerServices;
using RGtd.Simd;

namespace RGtd.Simulation;

/// <summary>The tables from which a finite problem's transitions are drawn. All runs and threads share them.</summary>
internal sealed class ProblemSampler
{
    public ProblemSampler(FiniteProblem problem, Sampling sampling)
    {
        (Problem, IsIid) = (problem, Guard.Defined(sampling) == Sampling.Iid);
        Edge[] edges =
        [
            .. problem.Edges
                .Select(edge => edge with { Probability = edge.Probability * problem.Behavior[edge.State][edge.Action] * (IsIid ? problem.Distribution[edge.State] : 1) })
                .Where(edge => edge.Probability > 0),
        ];
        if (IsIid)
        {
            Table = new([edges]);
        }
        else
        {
            // One distribution for each state, and a last one for the start of an episode.
            ILookup<int, Edge> byState = edges.ToLookup(edge => edge.State);
            Edge[] starts = [.. (problem.Start.IsEmpty ? problem.Distribution : problem.Start).Select((chance, s) => new Edge(s, 0, s, chance, 0)).Where(e => e.Probability > 0 && !problem.Terminal[e.State])];
            Table = new([.. Enumerable.Range(0, problem.StateCount).Select(state => byState[state].ToArray()), starts]);
        }

        Ratios = [.. problem.Target.SelectMany((row, s) => row.Select((chance, a) => problem.Behavior[s][a] > 0 ? chance / problem.Behavior[s][a] : 0))];
        FeatureStride = (problem.FeatureCount + 3) & ~3;
        Features = new(problem.StateCount * FeatureStride);
        for (int state = 0; state < problem.StateCount; state++)
        {
            problem.Features(state).CopyTo(Features.Span[(state * FeatureStride)..]);
        }
    }

    public FiniteProblem Problem { get; }

    public bool IsIid { get; }

    public AliasTable Table { get; }

    /// <summary>ρ as [state][action].</summary>
    public double[] Ratios { get; }

    /// <summary>The features of each state, padded to whole groups of four.</summary>
    public AlignedBuffer<double> Features { get; }

    public int FeatureStride { get; }

    /// <summary>Takes the next step of a run.</summary>
    /// <param name="counter">The run's place in its random stream.</param>
    /// <param name="state">Where a trajectory stands, or −1 before an episode.</param>
    /// <param name="reward">The reward.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move Step(ref ulong counter, ref int state, out double reward)
    {
        if (!IsIid && state < 0)
        {
            state = Table.Draw(Problem.StateCount, SplitMix.Hash(counter += SplitMix.Increment), out _).State;
        }

        Move move = Table.Draw(IsIid ? 0 : state, SplitMix.Hash(counter += SplitMix.Increment), out reward);
        state = Problem.Terminal[move.Next] ? -1 : move.Next;
        return move;
    }
}
