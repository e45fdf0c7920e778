using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using static RGtd.Simulation.ProblemLog;

namespace RGtd.Simulation;

/// <summary>Writes logs of the behavior policy of a problem or a simulator.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The first argument tells the overloads apart.")]
public static class LogSampler
{
    /// <summary>
    /// Writes the transitions that run 0 of an <see cref="Experiment"/> with this seed sees, as CSV, through gzip if the
    /// name ends in .gz. The file is replaced whole or not at all.
    /// </summary>
    /// <param name="problem">
    /// The problem. With several targets, each has columns of its own. One of them gives the steps inside its region.
    /// </param>
    /// <param name="path">The file to write.</param>
    /// <param name="steps">The number of transitions.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="sampling">How states are drawn. Only trajectories have episodes.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The number of steps is not positive, or the name is that of another format.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(
        FiniteProblem problem,
        string path,
        long steps,
        long seed = 0,
        Sampling sampling = Sampling.Iid,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Save(path, steps, new ProblemLog(problem, sampling, seed).Lines(cancellation), progress, cancellation);
    }

    /// <summary>
    /// The same for a simulator. Each row has its episode, reward, ratio and features, and both probabilities if the simulator
    /// gives them.
    /// </summary>
    /// <exception cref="ArgumentException">As for a problem, or the simulator gave a bad number.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(
        Simulator simulator, string path, long steps, long seed = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(simulator);
        if (simulator.HasActions || simulator.HasIndices)
        {
            throw new ArgumentException(
                $"{simulator.Name} has Actions or Active features, so no log can be written of it.");
        }

        Save(path, steps, Lines(simulator, seed), progress, cancellation);
    }

    /// <summary>The header, and then rows without end.</summary>
    private static IEnumerable<string> Lines(Simulator simulator, long seed)
    {
        Simulator.Cursor cursor = simulator.Begin(new SplitMix(SplitMix.Key(seed, 0)));
        var features = new double[simulator.FeatureCount];
        var next = new double[simulator.FeatureCount];
        DrawnStep step = cursor(features, next);
        bool hasChances = !double.IsNaN(step.TargetProbability);
        yield return $"episode,reward,terminated,truncated,{(hasChances ? "target_prob,behavior_prob" : "rho")}{FeatureNames(features.Length)}";

        for (long episode = 0; ; episode += step.IsFirst ? 1 : 0)
        {
            if (hasChances && double.IsNaN(step.TargetProbability))
            {
                throw new ArgumentException("Some outcomes have probabilities, and some do not. Give them in all or in none.");
            }

            double[] ends = [step.Terminated ? 1 : 0, step.Truncated ? 1 : 0];
            double[] weights = hasChances ? [step.TargetProbability, step.BehaviorProbability] : [step.Ratio];
            yield return Invariant($"{episode}") + Cells([step.Reward, .. ends, .. weights, .. features, .. next]);
            step = cursor(features, next);
        }
    }

    private static void Save(string path, long steps, IEnumerable<string> lines, IProgress<double>? progress, CancellationToken cancellation)
    {
        Guard.InRange(steps, 1, LaneSamples.MostSteps, "The number of steps");
        string extension = Path.GetExtension(path).ToUpperInvariant();
        if (extension is ".PARQUET" or ".NPZ" or ".NPY" or ".JSON" or ".JSONL" or ".XLSX")
        {
            throw new ArgumentException($"{path}: logs are written as CSV. Name the file .csv or .csv.gz.");
        }

        AtomicFile.Write(path, file =>
        {
            using Stream? packed = extension == ".GZ" ? new GZipStream(file, CompressionLevel.Fastest, leaveOpen: true) : null;
            using var text = new StreamWriter(packed ?? file, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
            using IEnumerator<string> line = lines.GetEnumerator();
            for (long row = 0; row <= steps && line.MoveNext(); row++)
            {
                text.WriteLine(line.Current);
                if (row % 1024 == 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                    progress?.Report((double)row / steps);
                }
            }
        });
    }
}
