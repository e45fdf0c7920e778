using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace RGtd.Simulation;

/// <summary>The fields that runs have kept, as NumPy's .npz.</summary>
internal static class KeptArrays
{
    /// <summary>The first array, which has the step or episode of each record. No field's name begins so.</summary>
    public const string Steps = "_steps.npy";

    /// <summary>Each field is [setting, run, record], and for a vector [.., feature].</summary>
    public static void Write(ExperimentResult experiment, Stream stream)
    {
        Plan plan = experiment.Plan;
        long[] steps = plan.CurveSteps();
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        using (Stream array = Begin(archive, Steps, "<i8", [steps.Length]))
        {
            array.Write(MemoryMarshal.AsBytes(steps.AsSpan()));
        }

        foreach (KeptField field in plan.Kept)
        {
            int[] shape =
                [plan.Settings.Length, plan.Runs, steps.Length, .. field.Length is { } length ? [length] : (int[])[]];
            using Stream array = Begin(archive, $"{field.Name}.npy", "<f8", shape);
            foreach (RunRecord run in experiment.Results.SelectMany(result => result.Records))
            {
                for (int point = 0; point < steps.Length; point++)
                {
                    array.Write(MemoryMarshal.AsBytes(run.Kept(point)[plan.RangeOf(field)]));
                }
            }
        }
    }

    private static BufferedStream Begin(ZipArchive archive, string name, string type, int[] shape)
    {
        // With a fixed date, the same runs give the same file.
        ZipArchiveEntry entry = archive.CreateEntry(name, CompressionLevel.NoCompression);
        entry.LastWriteTime = new DateTime(1980, 1, 1);

        // The header is padded so that the numbers begin 128 bytes in.
        string described = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({string.Join(", ", shape)},)}}";
        byte[] header = Encoding.ASCII.GetBytes(described.PadRight(117) + "\n");
        var array = new BufferedStream(entry.Open());
        array.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header]);
        return array;
    }
}
