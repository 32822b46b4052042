from .facts import case_facts as case_facts
from .facts import instance_facts as instance_facts
from .junit import write_junit as write_junit
from .page import write_html as write_html
from .picture_names import picture_format as picture_format
from .plot import write_plot as write_plot
from .report import Report as Report
from .rerun import Rerun as Rerun
