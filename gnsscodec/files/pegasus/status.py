"""The meaning of the status columns. Cells hold plain integers, which compare with these."""

import enum


class ChannelStatus(enum.IntFlag):
    """The bits of ``MSx`` (ICD Table 3). The last four are used only for a faulty measurement."""

    #: The satellite's position is from its ephemeris, not from the almanac.
    EPHEMERIS = 1
    CLOCK_UPDATE = 2
    #: The measurement is of the P code, not of the C/A code.
    P_CODE = 4
    DELTA_RANGE_VALID = 8
    #: There is no phase, no parity and no code.
    NO_SIGNAL = 16
    PHASE_LOCKED = 32
    PARITY_KNOWN = 64
    CODE_LOCKED = 128


class ReceiverMode(enum.IntEnum):
    """Values of ``GMODE`` (ICD Table 2). A receiver may have others from 8 up."""

    SELF_TEST = 0
    INITIALISATION = 1
    ACQUISITION = 2
    NAVIGATION = 3
    #: Altitude aiding or clock coasting.
    AIDED = 4
    FAULT = 7
    NO_POSITION = 99


class ReceiverStatus(enum.IntEnum):
    """Values of ``OPMx`` (ICD Table 4). A receiver may have others up to 99."""

    NORMAL = 0
    NO_COMPUTED_DATA = 1
    SELF_TEST = 2
    FAULT = 7


class MedllStatus(enum.IntFlag):
    """The one bit of ``medll_Status`` that the ICD defines (Table 15)."""

    #: Without it, the row's multipath estimates are not valid.
    IN_SYNC = 1
