namespace EmsNav.Unit.Crew;

/// <summary>What a press of a button does. <see cref="Wording.Word.Buttons"/> has the label of each, in this order.</summary>
internal enum CrewAction
{
    None,

    // On the pages of the self-test.
    NextCheck,
    PassCheck,
    FailCheck,

    Accept,
    AskDecline,
    Decline,
    AskClear,
    Clear,

    /// <summary>Answers a question with no.</summary>
    Withdraw,
    Mobile,

    /// <summary>Reports At scene, or asks first if the vehicle is not plainly there.</summary>
    AtScene,
    ConfirmAtScene,

    /// <summary>Takes back a doubtful At scene, or asks first if it was a while ago.</summary>
    Undo,
    ConfirmUndo,
    KeepAtScene,

    /// <summary>Takes back any At scene. It is offered beside the question of clearing.</summary>
    NotAtScene,

    /// <summary>Lists the hospitals, for a crew that is at scene.</summary>
    ToHospital,
    ListHospitals,
    ListStations,
    NextPlace,
    GoToPlace,
    CloseList,
    OpenJob,
    NextPage,
    FirstPage,
    CloseJob,
    AcknowledgeChange,
    AcknowledgeStandDown,
    CloseSelfTest,
    AcknowledgeRefusal,
    ListAvailabilities,
    SetAvailability,
    ListAnswers,
    SendAnswer,
    NextChoice,

    /// <summary>Agrees to a standby move, and sets off.</summary>
    GoOnMove,

    /// <summary>Comes from a run of presses, whatever their label was, and so has none.</summary>
    RaiseEmergency,
}
