using System.IO.Compression;
using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>Writes logs of a problem's behavior policy.</summary>
public static class LogSampler
{
    /// <summary>
    /// Writes the transitions that run 0 of an <see cref="Experiment"/> with this seed sees, as CSV, through gzip if the
    /// name ends in .gz. The file is replaced whole or not at all.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="steps">The number of transitions.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="sampling">How states are drawn. Only trajectories have episodes.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The number of steps is not positive, or the name is that of another format.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(
        FiniteProblem problem, string path, long steps, long seed = 0, Sampling sampling = Sampling.Iid, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Guard.InRange(steps, 1, LaneSamples.MostSteps, "The number of steps");
        string extension = Path.GetExtension(path).ToUpperInvariant();
        if (extension is ".PARQUET" or ".NPZ" or ".NPY" or ".JSON" or ".JSONL" or ".XLSX")
        {
            throw new ArgumentException($"{path}: logs are written as CSV. Name the file .csv or .csv.gz.");
        }

        var sampler = new ProblemSampler(problem, sampling);
        bool hasEpisodes = !sampler.IsIid && problem.Terminal.Contains(true);
        string[] features = [.. problem.FeatureRows.Select(row => string.Concat(row.Select(value => Invariant($",{value}"))))];
        string Names(string stem) => string.Concat(Enumerable.Range(0, problem.FeatureCount).Select(i => Invariant($",{stem}_{i}")));
        AtomicFile.Write(path, file =>
        {
            using Stream? packed = extension == ".GZ" ? new GZipStream(file, CompressionLevel.Fastest, leaveOpen: true) : null;
            using var text = new StreamWriter(packed ?? file, bufferSize: 1 << 16, leaveOpen: true);
            text.Write($"{(hasEpisodes ? "episode," : "")}state,action,reward,next_state,terminated,target_prob,behavior_prob{Names("phi")}{Names("next_phi")}\n");
            (ulong counter, int state, long episode) = (SplitMix.Key(seed, 0), -1, 0);
            for (long step = 0; step < steps; step++)
            {
                (int from, int action, int next, _, double reward) = problem.Edges[sampler.Step(ref counter, ref state).Edge];
                text.Write(hasEpisodes ? Invariant($"{episode},") : "");
                text.Write(Invariant($"{from},{action},{reward},{next},{(state < 0 ? 1 : 0)},{problem.Target[from][action]},{problem.Behavior[from][action]}"));
                text.Write(features[from]);
                text.Write(features[next]);
                text.Write('\n');
                episode += state < 0 ? 1 : 0;
                if (step % 1024 == 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                    progress?.Report((double)step / steps);
                }
            }
        });
    }
}
