using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace RGtd.Simulation;

/// <summary>What the engine needs of a finite problem or a simulator, in one form.</summary>
/// <param name="Name">The name for reports.</param>
/// <param name="Discount">γ.</param>
/// <param name="Sampling">How states are drawn.</param>
/// <param name="Form">The closed form that runs are measured against.</param>
/// <param name="Truth">θ* and the value error, where the true values are known.</param>
/// <param name="InitialWeights">θ₀.</param>
/// <param name="LargestReward">The scale of the rewards.</param>
/// <param name="Warnings">What is known to be wrong with it.</param>
/// <param name="Fingerprint">A hash of its numbers.</param>
/// <param name="Samples">Starts drawing, given the first run, the number of runs, the lanes and the width.</param>
internal sealed record Subject(
    string Name, double Discount, Sampling Sampling, ClosedForm Form, (Column Weights, AffineNorm Error)? Truth, double[] InitialWeights,
    double LargestReward, Warning[] Warnings, string Fingerprint, Func<int, int, int, int, LaneSamples> Samples)
{
    private const int ReferenceRows = 1_000_000;

    public static Subject Of(FiniteProblem problem, Sampling sampling, long seed)
    {
        var form = new ClosedForm(Moments.Of(problem));
        var sampler = new Lazy<ProblemSampler>(() => new(problem, sampling));
        Warning[] mismatch = sampling == Sampling.Trajectory && problem.HasOwnDistribution
            ? [Catalogue.TrajectoriesIgnoreWeights()]
            : [];
        double[][] numbers =
        [
            [problem.Discount], .. problem.FeatureRows, .. problem.Target, .. problem.Behavior, [.. problem.Distribution], [.. problem.Start], [.. problem.InitialWeights],
        ];
        return new(
            problem.Name, problem.Discount, sampling, form, Solver.Projection(problem, form), [.. problem.InitialWeights], problem.Edges.Max(edge => Math.Abs(edge.Reward)),
            [.. ProblemDiagnosis.Of(problem, form), .. mismatch], Hash(numbers, problem.Edges), (first, _, lanes, width) => new ProblemSamples(sampler.Value, seed, first, lanes, width));
    }

    public static Subject Of(Simulator simulator, Sampling sampling, long seed, CancellationToken cancellation)
    {
        if (sampling != Sampling.Trajectory)
        {
            throw new ArgumentException("A simulator cannot draw states independently. Use trajectory sampling.");
        }

        var passes = new LogPasses(SimulatorSamples.Reference(simulator, seed, ReferenceRows), simulator.Discount, withMoments: true, repeats: false, null, cancellation);
        passes.Run(null);
        ClosedForm form = passes.ClosedForm(Importance.All);
        Warning estimated = Catalogue.EstimatedClosedForm(ReferenceRows);
        return new(
            simulator.Name, simulator.Discount, sampling, form, null, new double[simulator.FeatureCount], passes.Summary.LargestReward,
            [estimated, .. passes.Summary.Warnings(simulator.Discount), .. LogDiagnosis.Of(form, passes.Groups)], Hash([form.Moments.Cross.ToColumnMajorArray(), [.. form.Moments.Reward]], []),
            (first, runs, lanes, width) => new SimulatorSamples(simulator, seed, first, runs, lanes, width));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static string Hash(double[][] numbers, Edge[] edges)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Array.ForEach(numbers, part => hash.AppendData(MemoryMarshal.AsBytes(part.AsSpan())));
        var block = new double[3 * 1024];
        for (int first = 0; first < edges.Length; first += block.Length / 3)
        {
            int used = 0;
            foreach (ref readonly Edge edge in edges.AsSpan(first, Math.Min(block.Length / 3, edges.Length - first)))
            {
                block[used++] = (((long)edge.State << 16 | (uint)edge.Action) << 16) | (uint)edge.Next;
                block[used++] = edge.Probability;
                block[used++] = edge.Reward;
            }

            hash.AppendData(MemoryMarshal.AsBytes(block.AsSpan(0, used)));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
