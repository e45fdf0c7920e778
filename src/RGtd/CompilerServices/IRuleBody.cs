namespace RGtd.CompilerServices;

/// <summary>What all learners of a block see of one feature.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct FeatureValues<T>
    where T : struct
{
    /// <summary>φ.</summary>
    public T Phi;

    /// <summary>φ′.</summary>
    public T Next;

    /// <summary>The first of the rule's shared vectors, which is usually its trace.</summary>
    public T First;

    /// <summary>The second.</summary>
    public T Second;

    /// <summary>In one learner's last vector: all bits set in each lane that has a feature.</summary>
    public T Mask;
}

/// <summary>A step under way, which can take further dot products.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IDotSweeps
{
    /// <summary>Makes one sweep of dot products. They are counted from 0.</summary>
    void TakeDots(int sweep);
}

/// <summary>
/// What each learner does for itself in a step, for one block of learners. Its fields are the sums and coefficients of that
/// step, which the JIT keeps in registers. A block has its setting's terms, its scalars, and then <c>count</c> places for each
/// vector, with the shared vectors last.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IOwnPart<T>
    where T : struct, ILanes<T>
{
    /// <summary>Asks for the sweeps after the first, which a rule has if one dot product rests on another.</summary>
    static abstract void TakeLaterDots<TStep>(ref TStep step)
        where TStep : struct, IDotSweeps;

    /// <summary>Takes the numbers that were worked out once for all learners.</summary>
    void ReadTape(in StepNumbers<T> tape);

    /// <summary>Prepares a sweep of dot products.</summary>
    void StartDots(int sweep, ref T block, in T stepSize);

    /// <summary>Takes up one feature of the learners' own vectors.</summary>
    void Load(ref T block, nint i, nint count);

    /// <summary>Adds the feature that is held to the dot products.</summary>
    void AddDots(int sweep, in FeatureValues<T> x, bool isPartial);

    /// <summary>Works out the coefficients of the update, and stores the new scalars.</summary>
    void StartUpdate(ref T block, in T stepSize);

    /// <summary>Updates the feature that is held, and stores it. It then holds the new values.</summary>
    void Update(in FeatureValues<T> x, ref T block, nint i, nint count, bool isPartial);

    /// <summary>θ of the feature that is held.</summary>
    void GetWeight(out T weight);
}

/// <summary>A whole step: the own part, and the part that rests on the stream alone.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IRuleBody<T> : IOwnPart<T>
    where T : struct, ILanes<T>
{
    /// <summary>Works out the shared numbers that the first sweep needs.</summary>
    void StartSharing(in StepNumbers<T> step, ref T block);

    /// <summary>Takes up one feature of the shared vectors.</summary>
    void Recall(ref FeatureValues<T> x, ref T block, nint i, nint count);

    /// <summary>Moves that feature on by one step, and stores it.</summary>
    void Share(ref FeatureValues<T> x, ref T block, nint i, nint count, bool isPartial);

    /// <summary>Works out the other shared numbers.</summary>
    void FinishSharing(in StepNumbers<T> step, ref T block);

    /// <summary>Writes the shared numbers that the own part reads.</summary>
    void WriteTape(in StepNumbers<T> tape);

    /// <summary>Stores the coefficients that would crowd out another block's, in every second place.</summary>
    void Park(ref T places, int registers);

    /// <summary>Takes them up again.</summary>
    void Unpark(ref T places, int registers);

    /// <summary>For one learner: sums each of a sweep's dot products across the lanes.</summary>
    void TotalDots(int sweep);
}
