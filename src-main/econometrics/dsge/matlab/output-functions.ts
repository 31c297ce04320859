import { parseKeywordSet } from '../language/keywords.ts';

/** Functions that only print, plot, write files or set up a session. They are skipped, with their arguments. */
export const outputFunctions = parseKeywordSet(`
  rmpath path mkdir rmdir delete copyfile movefile close clc clf cla home more format warning beep pause
  tic toc diary echo disp display fprintf printf puts fdisp fflush fopen fclose skipline dyntable disp_verbose
  savefig saveas print orient csvwrite dlmwrite xlswrite writetable writematrix figure subplot plot plot3 bar barh area
  hist histogram scatter surf mesh contour line fill patch hold grid box axis axes title sgtitle suptitle xlabel ylabel
  zlabel xlim ylim xline yline xticks yticks semilogx semilogy loglog stairs stem colormap colorbar annotation
  tiledlayout nexttile exportgraphics legend text set drawnow rng pkg dbstop who whos set_dynare_seed dynare_version
  collect_latex_files write_latex_definitions write_latex_parameter_table write_latex_prior_table generate_trace_plots
  trace_plot dyn_latex_table dyn_figure dyn_saveas send_endogenous_variables_to_workspace
  send_exogenous_variables_to_workspace send_irfs_to_workspace`);
