using RGtd.Analysis;

namespace RGtd.Cli;

/// <summary>
/// On a small log, most of the time goes to compiling. So another core compiles the linear algebra and the learners, by
/// learning from two made-up rows, while this one compiles the command line and the readers.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] args)
    {
        if (args is ["learn", ..] && Environment.ProcessorCount > 1)
        {
            new Thread(() => LogLearner.Learn(TransitionLog.FromBatch(2, new([1, 0, 0, 1], [1, 1], [0, 0, 0, 0]), [true, true]), 0, new() { Epochs = 1 })) { IsBackground = true }.Start();
        }
    }
}
