namespace RGtd.Kernels;

/// <summary>What the lanes of a vector hold.</summary>
internal enum KernelShape
{
    /// <summary>Consecutive features of one learner.</summary>
    OneLearner,

    /// <summary>One learner each, with its own settings. All see the same transitions.</summary>
    SharedStream,

    /// <summary>One learner each, with its own transitions. All have the same step size.</summary>
    OwnStreams,
}

// The same three as type arguments, by which the JIT keeps only one shape's code.
internal struct AlongFeatures;

internal struct SharedStream;

internal struct OwnStreams;
