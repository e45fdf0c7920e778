using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace RGtd.Simulation;

/// <summary>Hashes of a problem's numbers, which tell problems of the same name apart.</summary>
internal static class ProblemHash
{
    private const int EdgesPerBlock = 1024;

    public static string Of(FiniteProblem problem, double[] initialWeights) => Hash(PartsOf(problem, initialWeights));

    /// <summary>Of some targets, with the problem whose stream they share.</summary>
    public static string Of(FiniteProblem whole, IEnumerable<FiniteProblem> targets, double[] initialWeights)
    {
        static double[] NameOf(FiniteProblem target) => [target.Name.Length, .. target.Name.Select(letter => (double)letter)];
        IEnumerable<double[]> ofTargets = targets.SelectMany(target => PartsOf(target, []).Append(NameOf(target)));
        return Hash(PartsOf(whole, initialWeights).Concat(ofTargets));
    }

    /// <summary>
    /// Of a simulator: its source if that is known, and else some of its steps. Sums of those would be rounded by the
    /// processor.
    /// </summary>
    public static string Of(Experiment experiment, (FeatureEntries Features, DrawnStep Step)[] probe)
    {
        static double[] Numbers(FeatureEntries features, DrawnStep step) =>
            [.. features.Indices, .. features.Values, step.Reward, step.Ratio, step.Terminated ? 1 : 0];
        double[] start = [experiment.Simulator!.Discount, .. experiment.InitialWeights ?? []];
        return experiment.SourceHash ?? Hash(probe.Select(each => Numbers(each.Features, each.Step)).Append(start));
    }

    private static IEnumerable<double[]> PartsOf(FiniteProblem problem, double[] initialWeights)
    {
        double[][] tables =
        [
            [problem.Discount],
            .. problem.FeatureRows,
            .. problem.Target,
            .. problem.Behavior,
            problem.HasIteratedWeights ? [] : [.. problem.Distribution],
            [.. problem.Start],
            initialWeights,
        ];
        return tables.Concat(problem.Edges.Chunk(EdgesPerBlock).Select(AsNumbers));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] AsNumbers(Edge[] edges)
    {
        var numbers = new double[3 * edges.Length];
        for (int i = 0; i < edges.Length; i++)
        {
            Edge edge = edges[i];

            // Sixteen bits hold an action. Those of a next state that do not fit in sixteen go after the point.
            long place = ((long)edge.State << 32) | ((long)edge.Action << 16) | (ushort)edge.Next;
            numbers[3 * i] = place + ((edge.Next >> 16) / 16.0);
            numbers[(3 * i) + 1] = edge.Probability;
            numbers[(3 * i) + 2] = edge.Reward;
        }

        return numbers;
    }

    private static string Hash(IEnumerable<double[]> parts)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (double[] part in parts)
        {
            hash.AppendData(MemoryMarshal.AsBytes(part.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
